import { compile } from "eigenql";
import { Layer } from "eigenql/runtime";
import { expect, test } from "vitest";

test("the key that is exactly an unquoted name wins over others with that local name", () => {
  const layer = Layer.from([
    { "@id": "urn:a", title: "mine", "og:title": "other" },
    { "@id": "urn:b", "og:title": "second", "dc:title": "first" },
  ]);
  const { rows } = compile("MATCH ?x { title: ?t } RETURN { t: ?t } ORDER BY ?x")(layer);
  expect(rows).toEqual([{ t: "mine" }, { t: "first" }]);
});
