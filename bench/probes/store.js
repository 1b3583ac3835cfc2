import { readFileSync, renameSync } from "node:fs";

export async function store(engine, json, path) {
  const { save } = await import(`../engines/${engine}.js`);
  const draft = `${path}.${process.pid}`;
  await save(readFileSync(json, "utf8"), draft);
  renameSync(draft, path);
}
