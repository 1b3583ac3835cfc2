import { Decoder, EncodingFault } from "../../../runtime/load/decoder.js";
import { CORE } from "../../../runtime/vocabulary.js";
import type { ClassInfo } from "../../language/types.js";
import { browsingQuery, EXAMPLES, type Example } from "../examples.js";
import type { Data, Draft, ExportFormat, Rows, Summary } from "../protocol.js";
import { Activity, LOADING } from "./activity.js";
import { byId, counted, download, html, selectById } from "./dom.js";
import { Editor } from "./editor.js";
import { Engine } from "./engine.js";
import { setUpSplitter, setUpTheme } from "./layout.js";
import { draftInUrl, putInUrl } from "./link.js";
import { Parameters } from "./parameters.js";
import { SAMPLE, Sidebar, servedData } from "./sidebar.js";
import { Views } from "./views.js";

/** How long typing must pause before the query is checked. */
const PAUSE_MS = 200;

const engine = new Engine();
const activity = new Activity(engine);
const views = new Views(engine, activity.work);
const parameters = new Parameters();
const editor = new Editor(byId("editor"), engine, onEdit);
const examples = selectById("examples");
const sidebar = new Sidebar({
  load: (data) => act(() => switchTo(data)),
  browse: (info) => act(() => browse(info)),
  openQuery: (file) => activity.attempt(() => receiveFile(file)),
  insert: (text) => editor.insert(text),
});

/**
 * The last query that the playground itself wrote. While the editor holds it, there is no work of the user's to lose.
 */
let suggested: string | undefined = "";
let isStarting = true;
let pause: number | undefined;

const draft = (): Draft => ({ source: editor.text, params: parameters.values });

const act = (action: () => Promise<void>): Promise<void> => activity.replace(action);

function onEdit(): void {
  if (editor.text !== EXAMPLES[Number(examples.value)]?.source) examples.value = "";
  clearTimeout(pause);
  // The query that the page opens with stays out of the URL, so that reloading runs it again.
  const isOpening = isStarting && editor.text === suggested;
  pause = setTimeout(() => {
    if (!isOpening) putInUrl(draft());
    // If the worker is stopped meanwhile, ask the new one.
    check().catch(() => setTimeout(onEdit, 5 * PAUSE_MS));
  }, PAUSE_MS);
}

async function check(): Promise<void> {
  const source = editor.text;
  const found = await engine.call("check", source);
  if (editor.text !== source) return;
  editor.mark(found.problems);
  if (found.parameters) parameters.show(found.parameters);
  views.setSource(source);
}

function summaryOf({ rowCount, sent, columns, milliseconds }: Rows): string {
  const time = milliseconds < 10 ? milliseconds.toFixed(1) : Math.round(milliseconds).toLocaleString("en-US");
  const isCut = columns.length > 0 && sent < rowCount;
  const cut = isCut ? `. The table shows the first ${sent.toLocaleString("en-US")}; a saved file has all.` : "";
  return `${counted(rowCount, "row")} in ${time} ms${cut}`;
}

/** The text as it is now, with its parameters. A link that arrives during the wait must not run in its place. */
async function checkedDraft(label: string): Promise<Draft> {
  const source = editor.text;
  await activity.during(label, check());
  return { source, params: parameters.values };
}

async function run(): Promise<void> {
  activity.warn("");
  try {
    const current = await checkedDraft("Running");
    const rows = await activity.work("Running", "run", current);
    activity.say(summaryOf(rows));
    activity.warn(rows.warnings);
    views.setRun({ draft: current, rows });
  } catch (error) {
    views.setRun(undefined);
    throw error;
  }
}

async function compare(): Promise<void> {
  const { verdict, reason } = await activity.work("Comparing", "compare", await checkedDraft("Comparing"));
  if (verdict === "different") throw new Error(`The engines differ, which is a bug in eigenql.\n${reason}`);
  activity.say(verdict === "same" ? reason : `Undecided. ${reason}`, verdict === "same" ? "good" : "plain");
}

async function load(data: Data): Promise<Summary> {
  sidebar.list(data);
  const summary = await activity.during(LOADING, engine.load(data)).catch((error) => {
    sidebar.showFailure();
    throw error;
  });
  sidebar.show(data, summary);
  views.setRun(undefined);
  activity.say(`Loaded ${counted(summary.size, "resource")}.`);
  activity.warn(summary.warnings);
  return summary;
}

/** Loads other data. The user's own query stays; a suggested one is replaced by one that suits the data. */
async function switchTo(data: Data): Promise<void> {
  const { classes, warnings } = await load(data);
  if (editor.text !== suggested && editor.text !== "") return check();
  if (sidebar.showsSample) return showExample(EXAMPLES[0]);
  const first = classes.find(({ iri }) => !iri?.startsWith(CORE)) ?? classes.at(0);
  if (first) await browse(first);
  activity.warn(warnings);
}

async function suggest({ source, params = {}, view }: Omit<Example, "title">): Promise<void> {
  suggested = source;
  editor.text = source;
  parameters.values = new Map(Object.entries(params));
  views.setRun(undefined);
  views.open(view ?? "Table");
  await run();
}

const browse = (info: ClassInfo): Promise<void> => suggest({ source: browsingQuery(info) });

async function showExample(example: Example): Promise<void> {
  if (!sidebar.showsSample) await load(SAMPLE);
  examples.value = String(EXAMPLES.indexOf(example));
  await suggest(example);
}

/** Takes a query that the user may not have read, and so does not run it. */
function receive({ source, params }: Draft, origin: string): void {
  suggested = undefined;
  editor.text = source;
  parameters.values = params;
  views.setRun(undefined);
  activity.say(`${origin} Press Run when you have read it.`);
}

async function receiveFile(file: File): Promise<void> {
  // Set before the wait, so that data dropped with the file does not put a suggested query in the editor.
  suggested = undefined;
  const source = new Decoder().decode(new Uint8Array(await file.arrayBuffer()), true);
  if (source instanceof EncodingFault) throw new Error(`${file.name}: ${source.message}`);
  receive({ source, params: parameters.values }, "This query came from a file.");
}

function receiveLink(): void {
  const linked = draftInUrl();
  if (linked) receive(linked, "This query came with the link.");
}

async function saveRows(format: ExportFormat, name: string): Promise<void> {
  if (views.run) download(name, await activity.work("Saving", "save", { draft: views.run.draft, format }));
}

async function saveModule(part: "code" | "types", name: string): Promise<void> {
  const emitted = await activity.work("Compiling", "emit", editor.text);
  download(name, new Blob([emitted[part]], { type: "text/javascript" }));
}

async function copyLink(): Promise<void> {
  putInUrl(draft());
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  activity.say(copied ? "Copied. The link holds the query, not the data." : "Copy the link from the address bar.");
}

async function start(): Promise<void> {
  receiveLink();
  const isLinked = suggested === undefined;
  await switchTo(await activity.during(LOADING, servedData()));
  if (isLinked) activity.say("This query came with the link. Press Run when you have read it.");
}

const CLICKS: Record<string, () => Promise<void>> = {
  share: copyLink,
  download: () => saveModule("code", "query.eql.js"),
  "save-types": () => saveModule("types", "query.eql.d.ts"),
  "save-csv": () => saveRows("csv", "result.csv"),
  "save-json": () => saveRows("rows", "result.json"),
};
for (const [id, action] of Object.entries(CLICKS)) byId(id).addEventListener("click", () => activity.attempt(action));
byId("compare").addEventListener("click", () => act(compare));
byId("parameters").addEventListener("input", onEdit);
byId("parameters").addEventListener("submit", (event) => {
  event.preventDefault();
  act(run);
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  act(run);
});
examples.append(
  html("option", { value: "", disabled: "", selected: "" }, "Examples…"),
  ...EXAMPLES.map(({ title }, index) => html("option", { value: index }, title)),
);
examples.addEventListener("change", () => {
  const example = EXAMPLES[Number(examples.value)];
  act(() => showExample(example));
});
addEventListener("hashchange", receiveLink);

setUpTheme();
setUpSplitter();
activity.attempt(start).then(() => {
  isStarting = false;
});
