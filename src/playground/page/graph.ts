import { drag } from "d3-drag";
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { memo } from "../../../runtime/memo.js";
import type { Picture } from "../protocol.js";
import { counted, html, shortened, svg } from "./dom.js";

const RADIUS = 10;
/** The style sheet has this many colours for classes. */
const COLOURS = 8;
/** With more edges than this, an edge's label shows only when one of its nodes is pointed at. */
const MAX_LABELS = 24;

/** At a smaller scale, only the node that is pointed at has its label. */
const SMALLEST_LEGIBLE = 0.5;

interface Vertex {
  readonly element: SVGGElement;
  readonly edges: Edge[];
  x: number;
  y: number;
}

interface Edge {
  readonly source: Vertex;
  readonly target: Vertex;
  /** How many edges with the same source and target come before it. Each bends further than the last. */
  readonly rank: number;
  readonly element: SVGGElement;
  readonly path: SVGPathElement;
  readonly label: SVGTextElement;
}

/** Lays the graph out at once, without animation. The same graph gets the same layout in the same space. */
function layOut(vertices: Vertex[], edges: Edge[], aspect: number): void {
  const pull = 0.05;
  forceSimulation(vertices)
    .force("links", forceLink(edges).distance(70))
    .force("charge", forceManyBody().strength(-320))
    .force("apart", forceCollide(3 * RADIUS))
    .stop()
    .tick(150)
    // Squeezing it into the shape of the view only once it has untangled gives fewer crossings.
    .force("x", forceX().strength(pull / aspect))
    .force("y", forceY().strength(pull * aspect))
    .alpha(0.7)
    .tick(250);

  // Stretch the shorter side, within reason, to use the room that is left.
  const extent = (values: number[]): number => Math.max(...values) - Math.min(...values) + 100;
  const slack = (0.8 * aspect * extent(vertices.map(({ y }) => y))) / extent(vertices.map(({ x }) => x));
  for (const vertex of vertices) {
    if (slack > 1) vertex.x *= Math.min(1.6, slack);
    else vertex.y *= Math.min(1.6, 1 / slack);
  }
}

function placeEdge({ source, target, rank, path, label }: Edge): void {
  const { x, y } = source;
  let middle: [number, number];
  if (source === target) {
    const reach = 40 + 16 * rank;
    path.setAttribute("d", `M${x - 5},${y - 9} c${-reach / 2},${-reach} ${10 + reach / 2},${-reach} 10,-1`);
    middle = [x, y - 9 - 0.75 * reach];
  } else {
    const [dx, dy] = [target.x - x, target.y - y];
    const bend = 0.1 + 0.3 * rank;
    const [cx, cy] = [x + dx / 2 - dy * bend, y + dy / 2 + dx * bend];
    const gap = (RADIUS + 2) / (Math.hypot(target.x - cx, target.y - cy) || 1);
    path.setAttribute(
      "d",
      `M${x},${y} Q${cx},${cy} ${target.x + (cx - target.x) * gap},${target.y + (cy - target.y) * gap}`,
    );
    middle = [(x + dx / 2 + cx) / 2, (y + dy / 2 + cy) / 2];
  }
  label.setAttribute("transform", `translate(${middle})`);
}

function placeVertex({ element, x, y, edges }: Vertex): void {
  element.setAttribute("transform", `translate(${x},${y})`);
  edges.forEach(placeEdge);
}

const arrowHead = (): SVGElement =>
  svg(
    "marker",
    { id: "arrow", viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 6, markerHeight: 6, orient: "auto" },
    svg("path", { d: "M0,1 10,5 0,9z" }),
  );

/** The result's resources and the links between them. It pans and zooms, and its nodes can be dragged. */
export class Graph {
  readonly element: HTMLElement;
  private readonly scene = svg("g");
  private readonly canvas = svg("svg", { role: "group", "aria-label": "Graph" }, arrowHead(), this.scene);
  private readonly camera = zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 6]);
  private readonly vertices = new Map<string, Vertex>();
  private readonly colours = new Map<string, string>();
  private hasMoved = false;

  constructor(
    picture: Picture,
    aspect: number,
    private readonly inspect: (iri: string) => void,
  ) {
    for (const node of picture.nodes) this.vertices.set(node.iri, this.vertexOf(node));
    const vertices = [...this.vertices.values()];
    const edges = picture.edges.flatMap((edge) => this.edgeOf(edge) ?? []);
    layOut(vertices, edges, Math.max(0.5, Math.min(3, aspect || 1)));
    vertices.forEach(placeVertex);
    vertices[0].element.setAttribute("tabindex", "0");
    this.scene.append(...edges.map(({ element }) => element), ...vertices.map(({ element }) => element));
    const isInLegend = picture.edges.every(({ derived, label }) => derived && label === picture.edges[0].label);
    this.canvas.classList.toggle("unlabelled", isInLegend || edges.length > MAX_LABELS);
    this.canvas.addEventListener("keydown", (event) => this.onKey(event));
    this.camera.on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.scene.setAttribute("transform", transform.toString());
      this.canvas.classList.toggle("distant", transform.k < SMALLEST_LEGIBLE);
      if (sourceEvent) this.hasMoved = true;
    });
    select(this.canvas).call(this.camera);
    this.element = html("div", { class: "graph" }, this.canvas, this.legend(picture));
    new ResizeObserver(() => {
      if (!this.hasMoved) this.fit();
    }).observe(this.element);
  }

  fit(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    const box = this.scene.getBBox();
    const scale = Math.min(1.3, width / (box.width + 40), height / (box.height + 30));
    const view = zoomIdentity.translate(width / 2, height / 2).scale(scale);
    this.camera.transform(select(this.canvas), view.translate(-box.x - box.width / 2, -box.y - box.height / 2));
    this.hasMoved = false;
  }

  /** Marks the node that the inspector shows, if any. */
  select(iri: string | undefined): void {
    for (const [own, { element, edges }] of this.vertices) {
      element.classList.toggle("selected", own === iri);
      for (const edge of edges) edge.element.classList.remove("selected");
    }
    for (const edge of this.vertices.get(iri ?? "")?.edges ?? []) edge.element.classList.add("selected");
  }

  private vertexOf({ iri, label, type }: Picture["nodes"][number]): Vertex {
    const colour = memo(this.colours, type, () => `colour-${this.colours.size % COLOURS}`);
    const element = svg(
      "g",
      { class: `node ${colour}`, role: "button", tabindex: -1, "aria-label": `${label}, ${type}` },
      svg("circle", { r: RADIUS }),
      svg("text", { y: RADIUS + 14 }, shortened(label, 24)),
    );
    // The simulation gives a start position to a node whose coordinates are NaN.
    const vertex: Vertex = { element, edges: [], x: Number.NaN, y: Number.NaN };
    const point = (isOn: boolean) => (): void => {
      for (const edge of vertex.edges) edge.element.classList.toggle("pointed", isOn);
    };
    for (const event of ["pointerenter", "focusin"]) element.addEventListener(event, point(true));
    for (const event of ["pointerleave", "focusout"]) element.addEventListener(event, point(false));
    element.addEventListener("click", () => this.inspect(iri));
    const dragging = drag<SVGGElement, unknown>().clickDistance(4);
    dragging.on("drag", ({ dx, dy }: { dx: number; dy: number }) => {
      vertex.x += dx;
      vertex.y += dy;
      placeVertex(vertex);
    });
    select(element).call(dragging);
    return vertex;
  }

  private edgeOf({ from, to, label: text, derived }: Picture["edges"][number]): Edge | undefined {
    const [source, target] = [this.vertices.get(from), this.vertices.get(to)];
    if (!source || !target) return undefined;
    const rank = source.edges.filter((other) => other.source === source && other.target === target).length;
    const path = svg("path", { "marker-end": "url(#arrow)" });
    const label = svg("text", { class: "label", dy: 3 }, shortened(text, 24));
    const element = svg("g", { class: derived ? "edge derived" : "edge" }, path, label);
    const edge = { source, target, rank, element, path, label };
    for (const end of new Set([source, target])) end.edges.push(edge);
    return edge;
  }

  private legend({ nodes, edges, isPartial }: Picture): HTMLElement {
    const size = `${counted(nodes.length, "node")}, ${counted(edges.length, "edge")}`;
    const relations = new Set(edges.filter(({ derived }) => derived).map(({ label }) => label));
    return html(
      "p",
      { class: "legend" },
      ...[...this.colours].map(([type, colour]) => html("span", { class: `key ${colour}` }, type)),
      ...[...relations].map((name) => html("span", { class: "key derived" }, name)),
      html("span", { class: "muted" }, isPartial ? `Only a part is drawn: ${size}` : size),
    );
  }

  /** The graph is one tab stop. Within it, the arrow keys go from node to node. */
  private onKey(event: KeyboardEvent): void {
    const nodes = [...this.vertices];
    const index = nodes.findIndex(([, { element }]) => element === event.target);
    if (index < 0 || event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter" || event.key === " ") {
      this.inspect(nodes[index][0]);
    } else if (event.key === "+" || event.key === "-") {
      this.camera.scaleBy(select(this.canvas), event.key === "+" ? 1.25 : 0.8);
      this.hasMoved = true;
    } else if (event.key.startsWith("Arrow")) {
      const step = event.key === "ArrowRight" || event.key === "ArrowDown" ? 1 : nodes.length - 1;
      const [, next] = nodes[(index + step) % nodes.length];
      nodes[index][1].element.setAttribute("tabindex", "-1");
      next.element.setAttribute("tabindex", "0");
      next.element.focus();
      if (this.hasMoved) this.camera.translateTo(select(this.canvas), next.x, next.y);
    } else return;
    event.preventDefault();
  }
}
