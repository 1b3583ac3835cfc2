// The messages between the playground's page and its worker.
import type { Resource } from "../../runtime/values.js";
import type { ClassInfo, Completions, Hover, ParameterInfo, Problem, Range } from "../language/types.js";

/** `data.json`, beside the page: the files to open with. The nth is at `data/n`. */
export interface Manifest {
  readonly names: readonly string[];
  readonly flags: string;
}

/** With no files, it is the sample. */
export interface Data {
  readonly files: readonly { readonly name: string; readonly content: Blob }[];
  /** The command line's options for reading data, as they would be typed. */
  readonly flags: string;
}

export interface Summary {
  readonly size: number;
  readonly classes: readonly ClassInfo[];
  readonly warnings: string;
}

/** A query, with its parameters as they were typed. */
export interface Draft {
  readonly source: string;
  readonly params: ReadonlyMap<string, string>;
}

export interface Cursor {
  readonly source: string;
  readonly offset: number;
}

export const PAGE_ROWS = 500;

export interface Rows {
  /** `refers` is set if the column holds resources' IRIs. */
  readonly columns: readonly { readonly name: string; readonly refers: boolean }[];
  readonly rowCount: number;
  /** JSON arrays of `PAGE_ROWS` rows each: text is cheap to post, and the table parses only what it shows. */
  readonly pages: readonly string[];
  /** How many rows the pages hold. */
  readonly sent: number;
  readonly milliseconds: number;
  /** As the command line would print them. */
  readonly warnings: string;
}

export interface Picture {
  readonly nodes: readonly { readonly iri: string; readonly label: string; readonly type: string }[];
  /** A `derived` edge is a tuple of one of the query's relations; any other is a reference in the data. */
  readonly edges: readonly {
    readonly from: string;
    readonly to: string;
    readonly label: string;
    readonly derived: boolean;
  }[];
  /** Set if there was too much to draw. */
  readonly isPartial: boolean;
}

export interface Inspection {
  readonly resource: Resource;
  readonly label: string;
  /** Those of its strings, at any depth, that are resources' IRIs, each with that resource's label. */
  readonly references: ReadonlyMap<string, string>;
}

export type ExportFormat = "csv" | "rows";

type Call<Input, Output> = { readonly input: Input; readonly output: Output };

export interface Calls {
  load: Call<Data, Summary>;
  /** There are no `parameters` if the text does not parse. */
  check: Call<string, { readonly problems: readonly Problem[]; readonly parameters?: readonly ParameterInfo[] }>;
  complete: Call<Cursor, Completions>;
  hover: Call<Cursor, Hover | undefined>;
  definitions: Call<Cursor, readonly Range[]>;
  emit: Call<string, { readonly code: string; readonly types: string }>;
  explain: Call<string, string>;
  run: Call<Draft, Rows>;
  profile: Call<Draft, string>;
  compare: Call<Draft, { readonly verdict: "same" | "different" | "undecided"; readonly reason: string }>;
  draw: Call<{ readonly draft: Draft; readonly withNeighbours: boolean }, Picture>;
  save: Call<{ readonly draft: Draft; readonly format: ExportFormat }, Blob>;
  inspect: Call<string, Inspection | undefined>;
}

export type Method = keyof Calls;
export type Input<M extends Method> = Calls[M]["input"];
export type Output<M extends Method> = Calls[M]["output"];

export interface Request<M extends Method = Method> {
  readonly method: M;
  readonly input: Input<M>;
}

/** An error is a text for people, as the command line would print it. */
export type Reply<M extends Method = Method> = { readonly output: Output<M> } | { readonly error: string };
