// Class and property declarations in Eigon-JSON.
export const CORE = "urn:eigenius:core:";
export const IS_A = `${CORE}is_a`;

const declaration = (kind, ns, name, description) => ({
  "@id": ns + name,
  [IS_A]: [CORE + kind],
  [`${CORE}short_name`]: name,
  [`${CORE}description`]: description,
});

export const declareClass = (ns, name, description, parent) => ({
  ...declaration("Class", ns, name, description),
  ...(parent && { [`${CORE}subclass_of`]: [ns + parent] }),
});

export const declareProperty = (ns, name, type, description) => ({
  ...declaration("Property", ns, name, description),
  [`${CORE}data_type`]: CORE + type,
});
