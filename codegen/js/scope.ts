import type { Identifier } from "estree";

/** The globals that generated code reads. */
export type Global = "Infinity" | "NaN" | "Math" | "Number" | "Object" | "undefined";

const RESERVED =
  `Infinity NaN Math Number Object undefined arguments async await break case catch class const continue debugger
  default delete do else enum eval export extends false finally for function if implements import in instanceof
  interface let new null of package private protected public return static super switch this throw true try typeof var
  void while with yield`.split(/\s+/);

const LONGEST_NAME = 40;
const PLAIN = /^[A-Za-z]{1,20}$/;

function camelCase(hints: readonly string[]): string {
  const words =
    hints
      .join(" ")
      .replace(/#\d+/g, "")
      .match(/\$?[A-Za-z0-9_]+/g) ?? [];
  let joined = "";
  for (const word of words) joined += joined === "" ? word : word[0].toUpperCase() + word.slice(1);
  return (/^[A-Za-z_$]/.test(joined) ? joined : `v${joined}`).slice(0, LONGEST_NAME);
}

/** The only source of names in generated code. A user's text is at most a hint, reduced to letters and digits. */
export class Scope {
  private readonly own: Set<string>;
  /** The names of the scopes inside this one. Taking one here later would be shadowed there. */
  private readonly inner = new Set<string>();
  private readonly suffixes = new Map<string, number>();

  constructor(private readonly outer?: Scope) {
    this.own = new Set(outer ? [] : RESERVED);
  }

  /** A new name, made of the hints in camel case. */
  name(...hints: string[]): Identifier {
    const stem = hints.length === 1 && PLAIN.test(hints[0]) ? hints[0] : camelCase(hints);
    let suffix = this.suffixes.get(stem) ?? 0;
    let name = suffix === 0 ? stem : `${stem}${suffix + 1}`;
    while (this.inner.has(name) || this.sees(name)) name = `${stem}${++suffix + 1}`;
    this.suffixes.set(stem, suffix + 1);
    this.own.add(name);
    for (let scope = this.outer; scope; scope = scope.outer) scope.inner.add(name);
    return { type: "Identifier", name };
  }

  private sees(name: string): boolean {
    return this.own.has(name) || (this.outer?.sees(name) ?? false);
  }
}
