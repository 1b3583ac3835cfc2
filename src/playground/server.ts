import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { mkdir, open, readdir } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { basename, dirname, extname, join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { accessFault, wrongFile } from "../files/faults.js";
import type { Manifest } from "./protocol.js";

/** Every file of the playground, by its path below the site's root. Nothing else is ever given out. */
export type Site = ReadonlyMap<string, () => Promise<Readable>>;

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".json": "application/json",
};

/** These keep other sites from reading the data as a script or an image, and from framing the page. */
const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

const opener = (path: string) => async (): Promise<Readable> => (await open(path)).createReadStream();

/** The page and the named files. Those are read anew for each request, so reloading the page shows an edit. */
export async function siteOf(paths: readonly string[], flags: string): Promise<Site> {
  const folder = join(dirname(createRequire(import.meta.url).resolve("eigenql/package.json")), "dist/playground");
  const site = new Map((await readdir(folder)).map((name) => [name, opener(join(folder, name))]));
  for (const [index, path] of paths.entries()) {
    const file = await open(path).catch((error) => {
      throw accessFault(path, "read", error);
    });
    const stats = await file.stat().finally(() => file.close());
    if (!stats.isFile())
      throw wrongFile(path, "The playground needs a file that it can read again.", "Name a regular file.");
    site.set(`data/${index}`, opener(path));
  }
  const manifest: Manifest = { names: paths.map((path) => basename(path)), flags };
  return site.set("data.json", async () => Readable.from([JSON.stringify(manifest)]));
}

/** Writes the site into a folder, for a static host. The folder must be new or empty, so that nothing is replaced. */
export async function writeSite(site: Site, folder: string): Promise<void> {
  if ((await readdir(folder).catch(() => [])).length > 0)
    throw wrongFile(folder, "The folder is not empty.", "Name a new folder, or empty this one.");
  try {
    for (const [name, read] of site) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await pipeline(await read(), createWriteStream(join(folder, name)));
    }
  } catch (error) {
    throw accessFault(folder, "write", error);
  }
}

/** Guards against DNS rebinding, by which another site could read the data. A forwarded port may have any number. */
const isLocal = (host = ""): boolean => /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host);

async function respond(
  site: Site,
  { method, url = "", headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const refuse = (status: number, text: string, more = {}): void => {
    response.writeHead(status, { ...HEADERS, ...more, "content-type": MEDIA_TYPES[".txt"] }).end(`${text}\n`);
  };
  if (!isLocal(headers.host)) return refuse(403, "The playground answers only to 127.0.0.1 and localhost.");
  if (method !== "GET" && method !== "HEAD") return refuse(405, "The playground is read-only.", { allow: "GET, HEAD" });
  const name = url.split("?")[0].slice(1) || "index.html";
  const body = await site
    .get(name)?.()
    .catch(() => undefined);
  if (!body) return refuse(404, "There is no such file.");
  response.writeHead(200, { ...HEADERS, "content-type": MEDIA_TYPES[extname(name)] ?? "application/octet-stream" });
  // If either side fails, the connection is cut, which the page reports.
  await pipeline(body, response).catch(() => {});
}

/** Listens on 127.0.0.1. Port 0 is any free one. */
export async function serve(site: Site, port: number): Promise<Server> {
  const server = createServer((request, response) => respond(site, request, response));
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
