// This project, on a snapshot of the data.
import { openSnapshot, saveSnapshot } from "eigenql/node";
import { querying } from "./eigenql.js";

export const save = (text, path) => saveSnapshot(path, JSON.parse(text));

export const open = (path) => querying(openSnapshot(path));
