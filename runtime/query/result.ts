import { type Diagnostic, inFile } from "../errors.js";
import type { Layer } from "../layer.js";
import type { Embedded, Resource, Row, Value } from "../values.js";
import type { Description } from "./description.js";
import type { Outline } from "./outline.js";
import { type Run, tooManyRows } from "./run.js";
import type { View } from "./view.js";
import type { Failures } from "./warnings.js";

/** What a query's loops give: the rows, or for a guard only their number. */
export type Outcome = Row[] | number;

export interface Result<R = Row> {
  /** The caller's to keep and change. A guard's empty rows are made when they are first read. */
  readonly rows: R[];
  readonly rowCount: number;
  /** The `RETURN` names; none for a guard. */
  readonly columns: readonly string[];
  /** The responses of the `FIBER … INTO` clauses. */
  readonly commits: Resource[];
  /** One for each condition, definition or rule's head that dropped bindings by failing. Best effort; not enumerable. */
  readonly warnings: Diagnostic[];
  /** The layer that the query ran on. */
  readonly layer: Layer;
  /** What the result formats know of the query. */
  readonly outline: Outline;
  /** @internal What the outline's rules are evaluated with: the parameters' values, and the query's view of the layer. */
  readonly inputs?: { readonly parameters: readonly (Value | undefined)[]; readonly view: View };
  /** The result document, which is itself a valid layer. */
  document(): Resource[];
  /** For writers that stream: the document with an empty list of rows. */
  documentFrame(): Resource[];
  /** For writers that stream: the row at `index` as the document holds it. */
  documentRow(index: number): Embedded;
}

/** A guard can count more rows than fit in memory, so they are made only for a caller who reads them. */
function lazyRows(count: number, maxRows: number): PropertyDescriptor {
  let rows: Row[] | undefined;
  const get = (): Row[] => {
    if (count > maxRows) throw tooManyRows(maxRows);
    rows ??= Array.from({ length: count }, () => ({}));
    return rows;
  };
  return { get, enumerable: true };
}

export class QueryResult implements Result {
  declare readonly rows: Row[];
  readonly rowCount: number;
  readonly columns: readonly string[];
  readonly commits: Resource[];
  readonly #description: Description;
  readonly #view: View;
  readonly #parameters: readonly (Value | undefined)[];
  readonly #failures: Failures | undefined;

  constructor(
    outcome: Outcome,
    description: Description,
    view: View,
    run: Run,
    parameters: readonly (Value | undefined)[],
  ) {
    if (typeof outcome === "number") Object.defineProperty(this, "rows", lazyRows(outcome, run.maxRows));
    else this.rows = outcome;
    this.rowCount = typeof outcome === "number" ? outcome : outcome.length;
    this.columns = description.columns;
    this.commits = run.commits;
    this.#description = description;
    this.#view = view;
    this.#parameters = parameters;
    this.#failures = run.failures;
  }

  get warnings(): Diagnostic[] {
    return [...inFile(this.#failures?.warnings() ?? [], this.#description.file)];
  }

  get layer(): Layer {
    return this.#view.layer;
  }

  get outline(): Outline {
    return this.#description.outline;
  }

  /** @internal */
  get inputs(): Result["inputs"] {
    return { parameters: this.#parameters, view: this.#view };
  }

  document(): Resource[] {
    return this.#around(this.#returnedRows().map(this.#description.shaper.row));
  }

  documentFrame(): Resource[] {
    return this.#around([]);
  }

  documentRow(index: number): Embedded {
    return this.#description.shaper.row(this.rows[index]);
  }

  #returnedRows(): Row[] {
    return this.columns.length > 0 ? this.rows : [];
  }

  #around(shapedRows: Embedded[]): Resource[] {
    const classes = [...this.#view.linked.classes.result];
    return this.#description.shaper.document(this.#returnedRows(), this.rowCount, classes, shapedRows);
  }
}
