// This project on the wide workloads. A first answer includes compiling the query, as DuckDB's includes planning it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, Layer } from "eigenql";
import * as files from "eigenql/node";

export const layerIn = (folder) => Layer.parse(readFileSync(join(folder, "data.jsonl")));

const querying = (layer) => ({
  prepare({ eql }) {
    const query = compile(eql);
    return { call: (params) => query(layer, params).rows };
  },
});

export const load = (folder) => querying(layerIn(folder));

export const save = (folder, path) => files.saveSnapshot(path, layerIn(folder));

export const open = (path) => querying(files.openSnapshot(path));
