import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { DOGS, eventually, folderWith, MAIN } from "../cli-support.js";

const uri = "file:///dogs.eql";
const textDocument = { uri };
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

/** Starts the built command, and opens one document in it. */
async function editor(folder, args, text, capabilities = {}) {
  const child = spawn(process.execPath, [MAIN, "lsp", "--stdio", ...args], { cwd: folder.path });
  const connection = createMessageConnection(child.stdout, child.stdin);
  onTestFinished(() => {
    connection.dispose();
    child.kill();
  });
  const heard = { diagnostics: undefined, messages: [] };
  connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) =>
    Object.assign(heard, { diagnostics }),
  );
  connection.onNotification("window/showMessage", ({ message }) => heard.messages.push(message));
  connection.listen();
  const server = await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities });
  await connection.sendNotification("initialized", {});
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "eigenql", version: 1, text },
  });
  return {
    child,
    connection,
    server,
    heard,
    ask: (method, line, character) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument, position: { line, character } }),
    hasCodes: (codes) => eventually(() => expect(heard.diagnostics.map(({ code }) => code)).toEqual(codes)),
  };
}

test("a whole session: diagnostics, an edit, completion, hover, definition, symbols, colours, exit", async () => {
  const text = 'DEFINE Old(?d) FROM MATCH Dog(?d) { age: 7 }\r\nMATCH Old(?d) RETURN { n: "🐕" || ?d.nmae }';
  const { child, connection, server, heard, ask, hasCodes } = await editor(
    folderWith({ "dogs.json": DOGS }),
    ["--schema", "dogs.json"],
    text,
  );
  await hasCodes(["unknown_property"]);
  expect(heard.diagnostics[0]).toMatchObject({
    range: range(1, 37, 41),
    severity: 2,
    message: expect.stringContaining("`name`"),
  });

  const items = await ask("completion", 1, 38);
  expect(items.map(({ label }) => label).sort()).toEqual(["age", "name"]);
  const { textEdit } = items.find(({ label }) => label === "name");
  const contentChanges = [{ range: textEdit.range, text: textEdit.newText }];
  await connection.sendNotification("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges });
  await hasCodes([]);

  expect(await ask("hover", 1, 38)).toEqual({
    contents: { kind: "plaintext", value: "name: string\n\nname" },
    range: range(1, 37, 41),
  });
  expect(await ask("definition", 1, 7)).toEqual([{ uri, range: range(0, 7, 10) }]);
  expect(await ask("documentSymbol")).toMatchObject([{ name: "Old(?d)" }]);
  const { data } = await ask("semanticTokens/full");
  const { tokenTypes } = server.capabilities.semanticTokensProvider.legend;
  expect(data.slice(0, 10)).toEqual([
    0,
    0,
    6,
    tokenTypes.indexOf("keyword"),
    0,
    0,
    7,
    3,
    tokenTypes.indexOf("struct"),
    0,
  ]);

  await connection.sendRequest("shutdown");
  connection.sendNotification("exit");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a schema that cannot be read is reported, and is read again when it is mended", async () => {
  const folder = folderWith({ "dogs.json": "[{" });
  const { connection, heard, hasCodes } = await editor(
    folder,
    ["--schema", "dogs.json"],
    "MATCH Cat(?c) RETURN { a: ?x }",
  );
  await hasCodes(["unbound_variable"]);
  expect(heard.messages).toEqual([expect.stringMatching(/cannot read the schema.*dogs\.json/)]);
  folder.write({ "dogs.json": DOGS });
  await hasCodes(["unknown_class", "unbound_variable"]);
  await connection.sendNotification("textDocument/didClose", { textDocument });
  await hasCodes([]);
});

test("the data's names are not read as Markdown, and the server ends with its input", async () => {
  const key = "![x](y)```<b>";
  const folder = folderWith({ "odd.json": JSON.stringify({ "@id": "a", [key]: 1 }) });
  const capabilities = { textDocument: { hover: { contentFormat: ["markdown"] } } };
  const { child, ask } = await editor(folder, ["--schema", "odd.json"], `MATCH ?a { "${key}": ?b }`, capabilities);
  const { contents } = await ask("hover", 0, 13);
  const fence = "````";
  expect(contents.value).toBe(`${fence}eigenql\n"${key}": integer\n${fence}\n\\!\\[x\\]\\(y\\)\\\`\\\`\\\`\\<b\\>`);
  child.stdin.end();
  await once(child, "exit");
});
