import type { Outline } from "../../runtime/query/outline.js";
import type { Program } from "./checked.js";

export const outlineOf = ({ query }: Program): Outline => ({ grouped: query.grouped });
