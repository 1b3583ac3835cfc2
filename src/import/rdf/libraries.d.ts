// The parts that we use of two libraries that ship no types.

declare module "n3" {
  export type Term =
    | { readonly termType: "NamedNode" | "BlankNode" | "Variable" | "DefaultGraph"; readonly value: string }
    | {
        readonly termType: "Literal";
        readonly value: string;
        readonly language: string;
        readonly datatype: { readonly value: string };
      }
    | Quad;

  export interface Quad {
    readonly termType: "Quad";
    readonly subject: Term;
    readonly predicate: Term;
    readonly object: Term;
  }

  export interface ParseError extends Error {
    readonly context?: { readonly line?: number };
  }

  export class Parser {
    constructor(options: { format?: string; baseIRI?: string });
    parse(
      input: { on(event: string, listener: (text: string) => void): void },
      onQuad: (error: ParseError | null, quad: Quad | null) => void,
    ): void;
  }
}

declare module "jsonld" {
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

  interface ExpandOptions {
    base: string;
    documentLoader(url: string): Promise<{ documentUrl: string; document: Json }>;
    eventHandler(context: { event: { code: string; details: Record<string, unknown> } }): void;
  }

  const jsonld: { expand(document: Json, options: ExpandOptions): Promise<Json[]> };
  export default jsonld;
}
