const CORE = "urn:eigenius:core:";

export const institutions = {
  "urn:f:lab": {
    query: (handler, input) =>
      handler === "urn:f:double"
        ? { "urn:f:twice": 2 * input["urn:f:amount"]["urn:f:value"] }
        : { [`${CORE}ctor_name`]: input["urn:f:age"] >= 18 ? "Holds" : "Fails" },
    extract: (_procedure, resource) => resource["urn:f:age"],
    reify: (_procedure, payload) => ({ "urn:f:value": payload }),
  },
};

export const components = { "urn:f:increment": (payload) => payload + 1 };

export const embedders = {
  "urn:f:letters": (texts) => texts.map((text) => [..."aeo"].map((letter) => text.split(letter).length - 1)),
};
