import { CORE } from "../../../runtime/vocabulary.js";
import { isQueryName } from "../../files/query-names.js";
import type { ClassInfo, PropertyInfo } from "../../language/types.js";
import type { Data, Manifest, Summary } from "../protocol.js";
import { button, byId, counted, html, inputById, textAreaById } from "./dom.js";

export const SAMPLE: Data = { files: [], flags: "" };

/** With more classes than this, they start folded. */
const MAX_UNFOLDED_CLASSES = 6;
const MAX_CLASSES = 500;

interface SidebarListener {
  load(data: Data): void;
  openQuery(file: File): void;
  browse(of: ClassInfo): void;
  insert(text: string): void;
}

async function fetchOk(path: string, name: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`Cannot fetch ${name}: ${response.status} ${response.statusText}`);
  return response;
}

/** The files that the server was started with. */
export async function servedData(): Promise<Data> {
  if (location.protocol === "file:") return SAMPLE;
  const { names, flags }: Manifest = await (await fetchOk("data.json", "the list of files")).json();
  const files = names.map(async (name, i) => ({ name, content: await (await fetchOk(`data/${i}`, name)).blob() }));
  return { files: await Promise.all(files), flags };
}

/** The panel beside the editor: which files are open, and their classes and properties. */
export class Sidebar {
  /** The user's files, which are kept while the sample is shown. */
  private own = SAMPLE;
  private shown: Data | undefined;

  constructor(private readonly listener: SidebarListener) {
    const chooser = inputById("chooser");
    byId("open").addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", () => {
      this.add([...(chooser.files ?? [])]);
      chooser.value = "";
    });
    byId("use-sample").addEventListener("change", () => listener.load(SAMPLE));
    byId("use-files").addEventListener("change", () => listener.load(this.own));
    byId("reading-form").addEventListener("submit", (event) => {
      event.preventDefault();
      listener.load({ files: this.own.files, flags: textAreaById("flags").value });
    });
    this.acceptDrops();
  }

  get showsSample(): boolean {
    return this.shown?.files.length === 0;
  }

  /** Lists the files before they are read. One that fails stays, so that it can be closed or read another way. */
  list(data: Data): void {
    if (data === SAMPLE) return;
    this.own = data;
    byId("files").replaceChildren(...data.files.map((file) => this.fileItem(file)));
    for (const id of ["source", "reading"]) byId(id).hidden = data.files.length === 0;
    textAreaById("flags").value = data.flags;
  }

  showFailure(): void {
    this.showSource();
    byId("reading").setAttribute("open", "");
    byId("size").textContent =
      `The files were not read${this.shown ? ", so queries run on the data from before" : ""}.`;
  }

  show(data: Data, { size, classes }: Summary): void {
    this.shown = data;
    this.showSource();
    byId("size").textContent = counted(size, "resource") + (this.showsSample ? ", all made up" : "");
    const used = classes.slice(0, MAX_CLASSES);
    const rest = classes.length - used.length;
    const own = used.filter(({ iri }) => !iri?.startsWith(CORE));
    byId("classes").replaceChildren(
      ...own.map((one) => this.classItem(one, own.length <= MAX_UNFOLDED_CLASSES)),
      ...used.filter(({ iri }) => iri?.startsWith(CORE)).map((one) => this.classItem(one, false)),
      rest > 0
        ? html("p", { class: "muted" }, `and ${rest.toLocaleString("en-US")} more, which completion offers`)
        : "",
    );
  }

  private showSource(): void {
    inputById(this.showsSample ? "use-sample" : "use-files").checked = true;
  }

  /** A file replaces an earlier one of its name. A query's file goes to the editor. */
  private add(chosen: readonly File[]): void {
    const query = chosen.find(({ name }) => isQueryName(name));
    if (query) this.listener.openQuery(query);
    const added = chosen.filter(({ name }) => !isQueryName(name)).map((file) => ({ name: file.name, content: file }));
    const kept = this.own.files.filter(({ name }) => !added.some((file) => file.name === name));
    if (added.length > 0) this.listener.load({ ...this.own, files: [...kept, ...added] });
  }

  private acceptDrops(): void {
    const overlay = byId("drop");
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      overlay.hidden = false;
    });
    overlay.addEventListener("dragleave", () => {
      overlay.hidden = true;
    });
    document.addEventListener("drop", (event) => {
      overlay.hidden = true;
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.add([...event.dataTransfer.files]);
    });
  }

  private fileItem(file: Data["files"][number]): HTMLElement {
    const remove = (): void => this.listener.load({ ...this.own, files: this.own.files.filter((one) => one !== file) });
    const name = html("span", { title: file.name }, file.name);
    return html("li", {}, name, button({ class: "quiet", "aria-label": `Close ${file.name}` }, remove, "×"));
  }

  private classItem(info: ClassInfo, isOpen: boolean): HTMLElement {
    const name = info.name ?? "No class";
    const summary = html(
      "summary",
      { title: info.iri ?? "" },
      html("span", { class: info.name ? "tok-class" : "muted" }, name),
      html("span", { class: "muted" }, info.count.toLocaleString("en-US")),
    );
    const browse = button(
      { class: "browse", "aria-label": `Show rows of ${name}` },
      () => this.listener.browse(info),
      "Show rows",
    );
    const element = html("details", {}, summary);
    const fill = (): void => {
      if (element.children.length === 1)
        element.append(...info.properties.map((one) => this.propertyItem(one, info)), browse);
    };
    element.addEventListener("toggle", fill);
    element.open = isOpen;
    if (isOpen) fill();
    return element;
  }

  private propertyItem({ key, name, type, count, links }: PropertyInfo, owner: ClassInfo): HTMLElement {
    return button(
      { class: "property", title: `${key}\n${count} of ${owner.count} have it. Click to insert its name.` },
      () => this.listener.insert(name),
      html("span", {}, name),
      html("span", { class: "muted" }, links.length > 0 ? `→ ${links.join(", ")}` : type),
    );
  }
}
