// What only real servers show: where the work is done, and what faults leave behind.

import { inspect } from "node:util";
import { connect } from "eigenql/clickhouse";
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { eventually, folderWith, MAIN, start } from "../cli-support.js";
import { PASSWORD } from "./cluster.js";
import { onShards, people, ruleOf } from "./support.js";

const SIZE = 20_000;
const COUNT = "MATCH ?x {} RETURN { n: COUNT(?x) }";
/** One statement that would run for minutes, and a recursion without end. */
const SLOW = "MATCH ?a { age: ?x }, ?b { age: 1 }, ?c { age: 2 } WHERE LENGTH(?a || ?b || ?c) = ?x + 99";
const ENDLESS = "DEFINE N(0) DEFINE N(?n + 1) FROM MATCH N(?n) WHERE true MATCH N(?n) RETURN { n: ?n }";

const PROFILE = { log_queries: 1, max_block_size: 8, skip_unavailable_shards: 1 };

onShards(
  "the cluster",
  (context) => {
    const onEach = (text) => Promise.all(context.shards.map((shard) => shard.sql(text)));
    const namesOf = async (text) => (await onEach(text)).flat(2);
    const scratch = () =>
      namesOf("SELECT name FROM system.tables WHERE match(name, '^eigenql_.{16}_(t\\\\d|alive|staging|draft)')");
    const running = () => namesOf("SELECT query FROM system.processes WHERE initial_query_id LIKE 'eigenql%'");
    const isUnderWay = () => eventually(async () => expect((await running()).join()).toMatch(/ALL INNER JOIN/));
    const cli = (args, options) => start(process.execPath, [MAIN, ...args], options);
    const place = (flag, name) => [flag, context.options.url, "--cluster", "c", "--name", name];
    let remote;

    beforeAll(async () => {
      remote = await context.db.push("people", people(SIZE));
    });

    afterEach(async () => {
      expect(await scratch()).toEqual([]);
    });

    /** Each shard's finished statements of one query, from its log. */
    async function logged(source, marker) {
      const { rows } = await remote.query(source.replace("MATCH", `MATCH ?marker = "${marker}",`));
      await onEach("SYSTEM FLUSH LOGS");
      const [[job]] = await context.shards[0].sql(
        `SELECT substring(query_id, 1, 24) FROM system.query_log WHERE query_id LIKE 'eigenql%' AND query LIKE '%${marker}%' LIMIT 1`,
      );
      const logs = await onEach(
        `SELECT read_rows, written_rows, result_rows, query FROM system.query_log WHERE type = 2 AND query_id LIKE '${job}%'`,
      );
      const statementsOf = (log) =>
        log.map(([read, written, result, text]) => ({ read: +read, written: +written, result: +result, text }));
      return { rows, shards: logs.map(statementsOf) };
    }

    describe("does the work on the shards", () => {
      const sum = (statements, pattern, field) =>
        statements.filter(({ text }) => pattern.test(text)).reduce((total, statement) => total + statement[field], 0);

      test("each scans, joins and groups its own half, and the client gets only the result", async () => {
        const source =
          "MATCH ?p { boss: ?b }, ?b { age: ?age } GROUP BY ?age RETURN { age: ?age, n: COUNT(?p), m: MAX(?marker) }";
        const { rows, shards } = await logged(source, "grouping");
        expect(rows.reduce((total, { n }) => total + n, 0)).toBe(SIZE - 1);
        for (const statements of shards) {
          const [scan] = statements.filter(({ text }) => /^INSERT.*_resources_/.test(text));
          expect(scan.read / SIZE).toBeCloseTo(0.5, 1);
          expect(sum(statements, /ALL INNER JOIN.*GROUP BY/, "written")).toBe(50);
          expect(sum(statements, /^SELECT/, "result")).toBeLessThanOrEqual(rows.length + 1);
        }
      });

      test("each takes part in every round of a fixpoint", async () => {
        const { rows, shards } = await logged(
          'MATCH ?p { boss+: "p0" } RETURN { n: COUNT(?p), m: MAX(?marker) }',
          "rounds",
        );
        expect(rows[0].n).toBe(SIZE - 1);
        for (const statements of shards) {
          const merges = statements.filter(({ text }) => /ANY LEFT JOIN.*WHERE not\(.*GROUP BY/.test(text));
          expect(merges.length).toBeGreaterThanOrEqual(9);
          expect(sum(merges, /^/, "written") / SIZE).toBeCloseTo(0.5, 1);
          expect(sum(statements, /^SELECT/, "result")).toBeLessThan(20);
        }
      });
    });

    test("concurrent queries do not meet", async () => {
      const source = "MATCH $p { boss+: ?b } RETURN { n: COUNT(?b) }";
      const results = await Promise.all(["p0", "p1", "p4", "p13"].map((p) => remote.query(source, { p })));
      expect(results.map(({ rows }) => rows[0].n)).toEqual([0, 1, 2, 3]);
    });

    test("a reader sees the old layer or the new one while pushes replace it", async () => {
      const small = await context.db.push("changing", people(10));
      const source = "MATCH ?p { age: ?a }, ?q { age: ?a } RETURN { n: COUNT(?p) }";
      const seen = new Set();
      let isPushing = true;
      const reading = (async () => {
        while (isPushing) seen.add((await small.query(source)).rows[0].n);
      })();
      for (const size of [20, 10, 20, 10, 20]) await context.db.push("changing", people(size));
      isPushing = false;
      await reading;
      expect([...seen].filter((n) => n !== 10 && n !== 20)).toEqual([]);
      expect((await small.query(source)).rows).toEqual([{ n: 20 }]);
    });

    test("a signal, a time-out and closing each stop the statements on the servers", async () => {
      const controller = new AbortController();
      const aborted = ruleOf(remote.query(SLOW, {}, { signal: controller.signal }));
      await isUnderWay();
      controller.abort();
      expect([await aborted, await running()]).toEqual(["aborted", []]);

      await expect(remote.query(SLOW, {}, { timeoutMs: 700 })).rejects.toThrow(/limit_exceeded.*timeoutMs/);
      expect(await running()).toEqual([]);

      const other = await connect(context.options);
      const closed = ruleOf((await other.open("people")).query(SLOW));
      await isUnderWay();
      await other.close();
      expect([await closed, await running()]).toEqual(["aborted", []]);
    });

    test("a failure in a row, and a refusal, leave no table", async () => {
      const error = await remote.query("MATCH ?p { age: ?a }\nRETURN { r: 1 / ?a }").catch((thrown) => thrown);
      expect(error).toMatchObject({ rule: "division_by_zero", position: { line: 2, column: 13 } });
      const refusal = await remote.query("MATCH ?p { age: ?a }\nWHERE ?a ** 2 = 4").catch((thrown) => thrown);
      expect(refusal).toMatchObject({ rule: "not_supported", position: { line: 2, column: 7 } });
    });

    test("a sweep drops what killed clients left, and spares live ones and the old layer", async () => {
      const query = cli(["run", "-e", ENDLESS, ...place("--on", "people")]);
      const push = cli(["push", "-", ...place("--to", "people")]);
      push.child.stdin.write(`${JSON.stringify({ "@id": "half" })}\n`.repeat(20_000));
      await eventually(async () => expect((await scratch()).join()).toMatch(/_staging.*_t3|_t3.*_staging/));
      expect(await context.db.sweep()).toBe(0);
      for (const { child, done } of [query, push]) await (child.kill("SIGKILL") && done);
      expect((await remote.query(COUNT)).rows).toEqual([{ n: SIZE }]);
      const layers = () => namesOf("SELECT name FROM system.tables WHERE name LIKE '%resources%'");
      const before = await layers();
      expect(await context.db.sweep({ olderThanMs: 0 })).toBeGreaterThan(8);
      expect(await layers()).toHaveLength(before.length - 2);
      expect((await remote.query(COUNT)).rows).toEqual([{ n: SIZE }]);
    });

    test("a layer of a later layout is refused", async () => {
      await context.shards[0].sql(
        "INSERT INTO eigenql_layers VALUES ('future', '0000000000000000', 'published', 1, 99, 'c', 2)",
      );
      await expect(context.db.open("future")).rejects.toThrow(/not_supported.*layout 99/);
    });

    test("a wrong cluster, wrong shards and replicas are refused", async () => {
      const urls = context.shards.map(({ url }) => url);
      await expect(connect({ url: urls[0], cluster: "other" })).rejects.toThrow(/no cluster "other"/);
      await expect(connect({ url: urls[0], cluster: "c", shards: urls.toReversed() })).rejects.toThrow(
        /does not take itself/,
      );
      expect(await ruleOf(connect({ url: urls[0], cluster: "replicated" }))).toBe("not_supported");
      const second = await connect({ url: urls[1], cluster: "c" });
      expect((await (await second.open("people")).query(COUNT)).rows).toEqual([{ n: SIZE }]);
      await second.close();
    });

    test("a password is in no message and no log", async () => {
      const { url } = context.options;
      for (const options of [
        { username: "alice", password: `${PASSWORD}x` },
        { url: url.replace("//", `//alice:${PASSWORD}@`) },
      ]) {
        const error = await connect({ ...context.options, ...options }).catch((thrown) => thrown);
        expect(error.rule).toBe(options.url ? "invalid_argument" : "server_error");
        expect(inspect(error, { depth: 9, showHidden: true })).not.toContain(PASSWORD);
      }
      const args = ["run", "-e", COUNT, "--format", "rows", "--user", "alice", ...place("--on", "people")];
      const { code, stdout } = await cli(args, { env: { CLICKHOUSE_PASSWORD: PASSWORD } }).done;
      expect([code, JSON.parse(stdout)]).toEqual([0, [{ n: SIZE }]]);
      await onEach("SYSTEM FLUSH LOGS");
      const log = (await namesOf("SELECT * FROM system.query_log WHERE user = 'alice'")).join();
      expect([log.includes("_resources_"), log.includes(PASSWORD)]).toEqual([true, false]);
    });

    test("the command line pushes, runs, explains, verifies and drops", async () => {
      const folder = folderWith({
        "Dog.csv": "id,name,age\n1,Rex,7\n2,Zoë,2\n",
        "other.json": '{ "@id": "x", "name": "Bo", "age": 9 }',
        "old.eql": "MATCH ?d { name: ?n, age: ?a } WHERE ?a > $age RETURN { n: ?n } ORDER BY ?n",
      });
      const eigenql = (...args) => cli(args, { cwd: folder.path }).done;
      const query = ["old.eql", "-p", "age=3"];
      const on = place("--on", "dogs");
      expect(await eigenql("push", "Dog.csv", "other.json", ...place("--to", "dogs"))).toMatchObject({
        code: 0,
        stderr: 'Pushed 3 resources as "dogs".\n',
      });
      expect(await eigenql("run", ...query, ...on, "--format", "jsonl")).toEqual({
        code: 0,
        stdout: '{"n":"Bo"}\n{"n":"Rex"}\n',
        stderr: "",
      });
      expect((await eigenql("explain", ...query, ...on)).stdout).toMatch(/INSERT INTO .*FROM cluster\('c'/s);
      expect((await eigenql("verify", ...query, ...on, "--random", "2")).stdout).toMatch(
        /agree on the data: 2 rows.\nNo difference on 2 /,
      );
      expect(await eigenql("verify", ...query, "Dog.csv", ...on)).toMatchObject({
        code: 1,
        stdout: expect.stringContaining("may hold other data"),
      });
      expect(await eigenql("run", ...query, ...on, "--format", "graph")).toMatchObject({ code: 2 });
      expect(await eigenql("drop", ...on)).toMatchObject({ code: 0 });
      expect(await eigenql("run", ...query, ...on)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("unknown_layer"),
      });
      expect((await context.db.list()).filter((name) => name.startsWith("verify"))).toEqual([]);
    });

    test("Ctrl-C stops the command's query on the servers", async () => {
      const { child, done } = cli(["run", "-e", SLOW, ...place("--on", "people")]);
      await isUnderWay();
      child.kill("SIGINT");
      expect([(await done).code, await running()]).toEqual([130, []]);
    });

    test("a shard that hangs, dies in a query or is down is named, and never gives a part of the answer", async () => {
      const [, second] = context.shards;
      const impatient = await connect({ ...context.options, responseTimeoutMs: 2000 });
      const layer = await impatient.open("people");
      second.process.kill("SIGSTOP");
      const hung = await layer.query(COUNT).catch((error) => error);
      second.process.kill("SIGCONT");
      await impatient.close();
      expect(hung.message).toBe(`shard_unavailable: Shard 2 at ${second.url} has not answered in 2000 ms.`);

      const dying = remote.query(SLOW).catch((error) => error);
      await isUnderWay();
      await second.kill();
      expect((await dying).rule).toBe("shard_unavailable");
      await expect(remote.query(COUNT)).rejects.toThrow(`shard_unavailable: Shard 2 at ${second.url}`);
      expect(await ruleOf(context.db.push("people", people(5)))).toBe("shard_unavailable");
      expect(await ruleOf(connect(context.options))).toBe("shard_unavailable");

      await second.start();
      await context.db.sweep({ olderThanMs: 0 });
      expect((await remote.query(COUNT)).rows).toEqual([{ n: SIZE }]);
    });
  },
  PROFILE,
);
