import type { Draft, Input, Method, Output, Rows } from "../protocol.js";
import { button, buttonById, byId, counted, html, inputById, placeholder } from "./dom.js";
import { type Engine, Stopped } from "./engine.js";
import { Graph } from "./graph.js";
import { Inspector } from "./inspector.js";
import { codeListing, planListing } from "./listings.js";
import { Table } from "./table.js";

const TABS = ["Table", "Graph", "Plan", "Module", "Types"] as const;
export type Tab = (typeof TABS)[number];

/** A call that the user can stop. */
export type Work = <M extends Method>(label: string, method: M, input: Input<M>) => Promise<Output<M>>;

export interface Run {
  readonly draft: Draft;
  readonly rows: Rows;
}

/** The tabs under the editor. The table and the graph show the last run; the others follow the editor's text. */
export class Views {
  private readonly panel = byId("view");
  private readonly neighbours = inputById("neighbours");
  private readonly tabs = TABS.map((tab) => button({ role: "tab", id: `tab-${tab}` }, () => this.open(tab), tab));
  private readonly inspector: Inspector;
  /** The views made so far. Each is made when its tab is first opened. */
  private readonly made = new Map<Tab, Promise<HTMLElement>>();
  private tab: Tab = "Table";
  private source = "";
  private graph: Graph | undefined;
  private last: Run | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly work: Work,
  ) {
    this.inspector = new Inspector(engine, (iri) => this.graph?.select(iri));
    byId("tabs").append(...this.tabs);
    byId("tabs").addEventListener("keydown", ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const index = (TABS.indexOf(this.tab) + (key === "ArrowRight" ? 1 : TABS.length - 1)) % TABS.length;
      this.tabs[index].focus();
      this.open(TABS[index]);
    });
    byId("fit").addEventListener("click", () => this.graph?.fit());
    this.neighbours.addEventListener("change", () => this.refresh(["Graph"]));
  }

  get run(): Run | undefined {
    return this.last;
  }

  setRun(run: Run | undefined): void {
    this.last = run;
    this.source = run?.draft.source ?? this.source;
    this.inspector.close();
    this.refresh(TABS);
  }

  setSource(source: string): void {
    if (source === this.source) return;
    this.source = source;
    this.refresh(["Plan", "Module", "Types"]);
  }

  async open(tab: Tab): Promise<void> {
    this.tab = tab;
    for (const [index, element] of this.tabs.entries()) {
      element.setAttribute("aria-selected", String(TABS[index] === tab));
      element.tabIndex = TABS[index] === tab ? 0 : -1;
    }
    this.panel.setAttribute("aria-labelledby", `tab-${tab}`);
    for (const name of ["Table", "Graph", "Types"]) byId(`${name.toLowerCase()}-tools`).hidden = name !== tab;
    for (const id of ["save-csv", "save-json"]) buttonById(id).disabled = !this.last?.rows.columns.length;
    if (tab !== "Table" && tab !== "Graph") this.inspector.close();

    const making = this.made.get(tab) ?? this.make(tab).catch((error: Error) => this.failed(tab, error));
    this.made.set(tab, making);
    this.panel.setAttribute("aria-busy", "true");
    const view = await making;
    if (this.tab !== tab || (this.made.get(tab) ?? making) !== making) return;
    this.panel.setAttribute("aria-busy", "false");
    if (view.parentNode !== this.panel) this.panel.replaceChildren(view);
  }

  private refresh(tabs: readonly Tab[]): void {
    for (const tab of tabs) this.made.delete(tab);
    this.open(this.tab);
  }

  private failed(tab: Tab, error: Error): HTMLElement {
    if (!(error instanceof Stopped)) return html("pre", { class: "listing muted" }, error.message);
    const again = button({}, () => this.refresh([tab]), "Try again");
    return html("p", { class: "placeholder" }, "Stopped.", again);
  }

  private async make(tab: Tab): Promise<HTMLElement> {
    const { engine, source, last } = this;
    if (tab === "Module") return codeListing(tab, (await engine.call("emit", source)).code);
    if (tab === "Types") return codeListing(tab, (await engine.call("emit", source)).types);
    if (tab === "Plan") {
      // Counting runs the query, which only the user may start.
      if (last?.draft.source !== source)
        return planListing(await engine.call("explain", source), "Run the query to see each step's count.");
      const plan = await this.work("Counting", "profile", last.draft);
      return planListing(plan, "Each count is of the bindings that got past the step.");
    }
    if (!last) return placeholder("Run the query to see its result.");
    if (last.rows.rowCount === 0) return placeholder("Nothing matches.");
    if (last.rows.columns.length === 0)
      return placeholder(`The query matches ${counted(last.rows.rowCount, "time")}. Add a RETURN to see values.`);
    if (tab === "Graph") return this.makeGraph(last.draft);
    return new Table(last.rows, (value, column) => this.inspector.show(value, column)).element;
  }

  private async makeGraph(draft: Draft): Promise<HTMLElement> {
    const picture = await this.work("Drawing", "draw", { draft, withNeighbours: this.neighbours.checked });
    if (picture.nodes.length === 0)
      return placeholder("The rows hold no resource to draw. Return a subject, such as ?h in MATCH Hut(?h).");
    this.graph = new Graph(picture, this.panel.clientWidth / this.panel.clientHeight, (iri) =>
      this.inspector.show(iri),
    );
    return this.graph.element;
  }
}
