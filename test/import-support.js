import { loadData } from "../src/import/index.ts";

export const IS_A = "urn:eigenius:core:is_a";

export const propertiesOf = ({ "@id": _id, [IS_A]: _class, ...properties }) => properties;

/** Loads `{ name: contents }`. `rows` are the resources without their ids and classes. */
export async function load(files, options) {
  const warnings = [];
  const named = Object.entries(files).map(([name, contents]) => ({ name, contents }));
  const layer = await loadData(named, { ...options, onWarning: (warning) => warnings.push(warning) });
  const resources = [...layer.resources()];
  return { layer, resources, rows: resources.map(propertiesOf), warnings };
}

/** A diagnostic on one line: "LINE RULE MESSAGE HELP". */
export const summary = ({ position, rule, message, help }) =>
  [position?.line, rule, message, help].filter(Boolean).join(" ");

/** The summary of the error that a load must end in. */
export const refusal = (files, options) =>
  load(files, options).then(
    () => "loaded",
    (error) => (error.diagnostics ? summary(error.diagnostics[0]) : Promise.reject(error)),
  );

/** A stream that can be read only once, in pieces of the given size. */
export async function* pieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
}
