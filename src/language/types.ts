// What the language service answers with. It is all plain data, so that a worker can post it.

/** Offsets in UTF-16 units, up to but not including `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Problem extends Range {
  readonly severity: "error" | "warning";
  readonly rule: string;
  readonly message: string;
  readonly help: string;
}

export type CompletionKind = "keyword" | "function" | "variable" | "parameter" | "relation" | "class" | "property";

export interface Completion {
  /** The text to insert, in quotes if the name needs them. */
  readonly label: string;
  readonly kind: CompletionKind;
  readonly detail?: string;
  readonly documentation?: string;
}

/** The range is that of the word to replace. The likeliest items come first. */
export interface Completions extends Range {
  readonly items: readonly Completion[];
}

export interface Hover extends Range {
  /** One line of code, such as `?age: number`. */
  readonly signature: string;
  /** Plain text, which may hold names from the data. */
  readonly documentation?: string;
}

export interface Highlight extends Range {
  readonly kind: CompletionKind | "string" | "number" | "comment";
}

export interface ParameterInfo {
  readonly name: string;
  readonly type: string;
  readonly optional: boolean;
}

export interface PropertyInfo {
  readonly key: string;
  /** As a query writes it. */
  readonly name: string;
  readonly type: string;
  /** How many of the class's instances have it. */
  readonly count: number;
  /** The names of the classes that its values refer to. */
  readonly links: readonly string[];
  /** The properties of the objects that it holds. */
  readonly nested?: readonly PropertyInfo[];
}

/** The resources that have no class are listed as a class with no IRI and no name. */
export interface ClassInfo {
  readonly iri?: string;
  /** As a query writes it. */
  readonly name?: string;
  readonly count: number;
  readonly properties: readonly PropertyInfo[];
}
