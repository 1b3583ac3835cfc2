import type { Identifier } from "estree";

/** The globals that generated code reads. */
export type Global = "Infinity" | "NaN" | "Math" | "Number" | "undefined";

const RESERVED =
  `Infinity NaN Math Number undefined arguments async await break case catch class const continue debugger
  default delete do else enum eval export extends false finally for function if implements import in instanceof
  interface let new null of package private protected public return static super switch this throw true try typeof var
  void while with yield`.split(/\s+/);

const LONGEST_NAME = 40;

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
    const words = hints.flatMap((hint) => hint.replace(/#\d+/g, "").match(/\$?[A-Za-z0-9_]+/g) ?? []);
    const joined = words.map((word, i) => (i === 0 ? word : word[0].toUpperCase() + word.slice(1))).join("");
    const stem = (/^[A-Za-z_$]/.test(joined) ? joined : `v${joined}`).slice(0, LONGEST_NAME);
    let suffix = this.suffixes.get(stem) ?? 0;
    const spelled = (): string => (suffix === 0 ? stem : `${stem}${suffix + 1}`);
    while (this.inner.has(spelled()) || this.sees(spelled())) suffix++;
    const name = spelled();
    this.suffixes.set(stem, suffix + 1);
    this.own.add(name);
    for (let scope = this.outer; scope; scope = scope.outer) scope.inner.add(name);
    return { type: "Identifier", name };
  }

  private sees(name: string): boolean {
    return this.own.has(name) || (this.outer?.sees(name) ?? false);
  }
}
