// `npm start` writes routes.eql.js with `eigenql compile`, then runs this. No compiler is loaded here.
import { createReadStream } from "node:fs";
import { Layer } from "eigenql/runtime";
import routes from "./routes.eql.js";

const layer = await Layer.read(createReadStream(new URL("data.jsonl", import.meta.url)));
const { rows } = routes(layer, { start: "urn:hut:mill", grade: 2 });

console.log("Huts within reach of the Old Mill, on easy trails:");
console.table(rows);
