import { interpret } from "eigenql";
import { describe, expect, test } from "vitest";
import { expectCase, layerOf, topics } from "../conformance-support.js";
import { onBoth } from "./support.js";

/** What docs/clickhouse.md lists as refused, or as refused in some places. */
const MAY_BE_REFUSED =
  /\*\*|%|LIKE|\b(REGEX|MATCHES|LOWER|UPPER|STRING|NUMBER|EXP|LN|SIN|COS|ASIN|SPLIT|JOIN|REPLACE)\(/;
/** These take over a thousand rounds, and minutes. */
const LONG = ["a fixpoint of 1,331 rounds runs to the end", "counting up to a bound"];
const NOT_CORE = ["institutions.json", "similarity.json", "computing.json"];

const isSkipped = (name) => LONG.includes(name) && !process.env.CLICKHOUSE_LONG;

function defineCases(context) {
  const pushed = new Map();
  const ran = { core: [], computing: [] };

  function remoteOf(file, topic, expected) {
    const name = `${file} ${expected.layers ?? ""}`;
    if (!pushed.has(name)) pushed.set(name, context.db.push(name, layerOf(topic, expected)));
    return pushed.get(name);
  }

  describe.each(topics)("%s", (file, topic) => {
    for (const { name } of topic.cases) if (isSkipped(name)) test.skip(`${name} (needs CLICKHOUSE_LONG)`);
    test.each(topic.cases.filter(({ name }) => !isSkipped(name)).map((each) => [each.name, each]))(
      "%s",
      { timeout: 1_200_000 },
      async (_, expected) => {
        const remote = await remoteOf(file, topic, expected);
        const maxRounds = expected.error === "limit_exceeded" ? 10 : undefined;
        const answer = remote.query(expected.query, expected.params, { maxRounds });
        const refusal = await answer.then(
          () => undefined,
          (error) => (error.rule === "not_supported" ? error : undefined),
        );
        if (!expected.error) (NOT_CORE.includes(file) ? ran[file.replace(".json", "")] : ran.core)?.push(!refusal);
        if (refusal) {
          expect(refusal.position).toBeDefined();
          if (!/`FIBER`|institution|`~`/.test(refusal.message))
            expect(expected.query, refusal.message).toMatch(MAY_BE_REFUSED);
        } else
          await expectCase(
            expected,
            () => answer.then(() => interpret(expected.query)),
            () => answer,
          );
      },
    );
  });

  test("nearly all cases that expect rows run, but for institutions and similarity", () => {
    const share = (outcomes) => outcomes.filter(Boolean).length / outcomes.length;
    expect(share(ran.core)).toBeGreaterThan(0.97);
    expect(share(ran.computing)).toBeGreaterThan(0.9);
  });
}

onBoth("the conformance cases", defineCases, { isChdbAlone: true });
