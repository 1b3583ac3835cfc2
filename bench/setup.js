// Installs whichever peers are missing. Install scripts are off, so the two native ones are finished here.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const here = (path) => new URL(path, import.meta.url);
const lacks = (path) => !existsSync(here(`node_modules/${path}`));
// Standard output is kept for the report.
const run = (command, folder) => execSync(command, { cwd: here(folder), stdio: ["ignore", 2, 2] });

const { dependencies } = JSON.parse(readFileSync(here("package.json"), "utf8"));
if (Object.keys(dependencies).some(lacks)) run("npm install --ignore-scripts", ".");
if (lacks("kuzu/kuzujs.node")) run("node install.js", "node_modules/kuzu/");
if (lacks("better-sqlite3/build/Release/better_sqlite3.node"))
  run("npm run build-release", "node_modules/better-sqlite3/");
