import { fileURLToPath } from "node:url";
import eigenql from "eigenql/vite";

export default {
  plugins: [eigenql({ schema: fileURLToPath(new URL("../trails/schema.jsonl", import.meta.url)) })],
};
