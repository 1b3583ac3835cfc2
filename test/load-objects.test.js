import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { compile, interpret, Layer } from "eigenql";
import { describe, expect, test } from "vitest";

class Money {
  #cents = 250;
  toJSON() {
    return { cents: this.#cents };
  }
}
class Animal {
  #name = "Rex";
  get name() {
    return this.#name;
  }
  bark() {}
}
class Dog extends Animal {
  legs = 4;
}
class Secret {
  #value = 1;
  reveal() {
    return this.#value;
  }
}
class Bag {
  #items = [1];
  get size() {
    return this.#items.length;
  }
  [Symbol.iterator]() {
    return this.#items.values();
  }
}
class Itself {
  n = 1;
  toJSON() {
    return this;
  }
}

const READ = [
  ["toJSON over private fields", new Money(), { cents: 250 }],
  ["toJSON that gives a string", { toJSON: () => "2.50" }, "2.50"],
  ["toJSON that gives the object itself", new Itself(), { n: 1 }],
  ["a key that is only called toJSON", { toJSON: 1 }, { toJSON: 1 }],
  ["fields and inherited getters", new Dog(), { legs: 4, name: "Rex" }],
  ["inherited fields", Object.assign(Object.create({ a: 1, b: 1 }), { b: 2 }), { a: 1, b: 2 }],
  ["no prototype", Object.create(null), {}],
  ["another realm's objects", runInNewContext("({ a: [{}] })"), { a: [{}] }],
  ["a proxy", new Proxy({ a: 1 }, {}), { a: 1 }],
  ["instances in an array", [new Money()], [{ cents: 250 }]],
];

const REFUSED = [
  ["an instance of Secret", new Secret()],
  ["an instance of Bag", new Bag()],
  ["a Date", new (class Day extends Date {})(0)],
  ["a Date", { toJSON: () => new Date(0) }],
  ["a Map", new Map([["a", 1]])],
  ["a Set", new Set([1])],
  ["a URL", new URL("urn:a")],
  ["a Uint8Array", Buffer.from("a")],
  ["an Error", new Error("a")],
  ["a Promise", Promise.resolve(1)],
  ["a boxed Number", Object(1)],
  ["a boxed String", Object("a")],
];

const ECHO = "MATCH ?r {} RETURN { p: $p }";
const one = Layer.from([{ "@id": "a" }]);

describe("in a layer", () => {
  test.each(READ)("reads %s", (_, p, expected) => {
    expect(Layer.from([{ "@id": "a", p }]).get("a").p).toStrictEqual(expected);
  });

  test.each(REFUSED)("refuses %s", (kind, p) => {
    expect(() => Layer.from([{ "@id": "a", p }])).toThrow(new RegExp(`invalid_value.*holds ${kind}.* at \\["p"\\]`));
  });

  test("a resource may be an instance", () => {
    const dog = Object.assign(new Dog(), { "@id": "rex" });
    expect(Layer.from([dog]).get("rex")).toStrictEqual({ "@id": "rex", legs: 4, name: "Rex" });
  });
});

describe.each([compile, interpret])("as a parameter of %o", (engine) => {
  test.each(READ)("reads %s", (_, p, expected) => {
    expect(engine(ECHO)(one, { p }).rows).toEqual([{ p: expected }]);
  });

  test.each(REFUSED)("refuses %s", (kind, p) => {
    expect(() => engine(ECHO)(one, { p })).toThrow(new RegExp(`invalid_parameter.* is ${kind}`));
  });

  test("the parameters may be an instance, but not a Map", () => {
    expect(engine("MATCH ?r {} RETURN { p: $name }")(one, new Dog()).rows).toEqual([{ p: "Rex" }]);
    expect(engine("MATCH ?r {} RETURN { p: $cents }")(one, new Money()).rows).toEqual([{ p: 250 }]);
    expect(() => engine(ECHO)(one, new Map([["p", 1]]))).toThrow(/cannot be read from a Map/);
  });
});

describe.each([compile, interpret])("in an institution's response to %o", (engine) => {
  const { layers } = JSON.parse(readFileSync(new URL("cases/institutions.json", import.meta.url), "utf8"));
  const query = engine(`MATCH ?p { weight: 3 } FIBER "urn:t:shipping":quote { weight: 3 } AS ?v
    RETURN { p: ?v.price } DISTINCT`);
  const answering = (response) =>
    query(Layer.from(layers.ship), {}, { institutions: { "urn:t:shipping": { query: () => response } } });

  test.each(READ)("reads %s", (_, price, expected) => {
    expect(answering({ price }).rows).toEqual([{ p: expected }]);
  });

  test.each(REFUSED)("refuses %s", (kind, price) => {
    expect(() => answering({ price })).toThrow(new RegExp(`institution_failed.*holds ${kind}`));
  });
});
