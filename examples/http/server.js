// npx eigenql compile examples/http && node examples/http/server.js
// curl -H 'Accept: text/csv' 'http://127.0.0.1:7474/people?hours=30'
// curl -H 'Accept: text/toon' 'http://127.0.0.1:7474/bosses?name=Cy&view=paths'
import { createReadStream } from "node:fs";
import { createServer } from "node:http";
import { pipeline } from "node:stream/promises";
import { negotiate } from "eigenql/formats";
import { EigenQLError, Layer } from "eigenql/runtime";
import bosses from "./bosses.eql.js";
import people from "./people.eql.js";

const layer = await Layer.read(createReadStream(new URL("staff.jsonl", import.meta.url)));
const queries = { "/bosses": bosses, "/people": people };
const timeoutMs = Number(process.env.TIMEOUT_MS ?? 1000);

function jsonOrText(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

async function answer(request, response) {
  const refuse = (status, text) => response.writeHead(status, { "content-type": "text/plain;charset=utf-8" }).end(text);
  const url = URL.parse(request.url, "http://127.0.0.1");
  const query = queries[url?.pathname];
  if (!query) return refuse(404, "No such query.\n");
  const given = Object.fromEntries([...url.searchParams].map(([name, text]) => [name, jsonOrText(text)]));
  const { view, offset, pageSize, ...params } = given;
  response.setHeader("vary", "accept");
  try {
    const writer = negotiate(request.headers.accept, { view, offset, pageSize });
    if (!writer) return refuse(406, "No format fits the Accept header.\n");
    const chunks = writer.write(query(layer, params, { timeoutMs }));
    await pipeline(chunks, response.setHeader("content-type", writer.contentType));
  } catch (error) {
    if (error instanceof EigenQLError) refuse(error.rule === "limit_exceeded" ? 503 : 400, `${error.message}\n`);
    else if (!response.destroyed) throw error; // A client may hang up; anything else is a bug.
  }
}

const server = createServer(answer).listen(process.env.PORT ?? 7474, "127.0.0.1", () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
