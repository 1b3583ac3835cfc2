// What each token of a query is for, judged from its neighbours and the brackets around it. The parser gives a tree
// only for a whole, correct text, and an editor's text is seldom that.
import { MAX_QUERY_NESTING } from "../../runtime/limits.js";
import { memo } from "../../runtime/memo.js";
import { SIGNATURES } from "../../runtime/signatures.js";
import type { Token } from "./scan.js";

/** A rule, the query, or a subquery. */
export interface Scope {
  readonly parent?: Scope;
  readonly patterns: Pattern[];
  /** Every occurrence of a variable directly in it. */
  readonly variables: Token[];
  /** The names of the query's columns. */
  readonly columns: Token[];
}

/** A pattern, or a rule's head. */
export interface Pattern {
  readonly scope: Scope;
  /** The class or the relation. */
  readonly name?: Token;
  /** The tokens of each argument, or the subject alone. */
  readonly terms: Token[][];
  /** Each variable in the braces, with the property that it is a target of. */
  readonly targets: { readonly property: Token; readonly variable: Token; readonly isElement: boolean }[];
  /** Of a definition: the `=` or `IN`, and the tokens after it that are not inside brackets. */
  readonly value: Word[];
}

type Role =
  | { readonly kind: "head" | "pattern"; readonly pattern: Pattern }
  /** A property in a pattern's braces. */
  | { readonly kind: "entry"; readonly pattern: Pattern }
  /** A property after a dot. `from` is the token before the dot. */
  | { readonly kind: "step"; readonly from: Word | undefined }
  | { readonly kind: "target"; readonly property: Token }
  | { readonly kind: "key" | "function" | "keyword" | "other" };

/** A token other than a comment, with its place in the query. */
export interface Word extends Token {
  readonly role: Role;
  readonly scope: Scope;
  /** The keyword of the clause that it stands in. */
  readonly clause: string;
}

export interface Structure {
  /** The tokens other than comments. */
  readonly words: readonly Word[];
  /** The heads of each relation's rules. */
  readonly rules: ReadonlyMap<string, readonly Pattern[]>;
}

const CLAUSES = new Set("DEFINE FROM USING MATCH FIBER WHERE GROUP RETURN ORDER LIMIT TOP OFFSET".split(" "));
const CLOSERS: ReadonlyMap<string, string> = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));

/** A scope's text, or the inside of a pair of brackets in it. */
interface Frame {
  readonly scope: Scope;
  /** Whether the scope's clauses stand directly in it. */
  readonly isBlock: boolean;
  readonly closer?: string;
  clause: string;
  /** In a block, the pattern that is being read. In brackets, the one that they belong to. */
  pattern?: Pattern;
  /** In a pattern's braces, and in an array in them: the entry that is being read. */
  property?: Token;
}

const isCloser = (text: string): boolean => text === ")" || text === "]" || text === "}";
const newScope = (parent?: Scope): Scope => ({ parent, patterns: [], variables: [], columns: [] });
const newPattern = (scope: Scope, name?: Token): Pattern => ({ scope, name, terms: [], targets: [], value: [] });
export const isName = (token: Token): boolean => token.kind === "identifier" || token.kind === "string";

/** The query's first token, by the rule of "Where a rule ends" in docs/language.md. */
function queryStart(tokens: readonly Token[]): Token | undefined {
  const lastRule = tokens.findLastIndex(({ text }) => text === "DEFINE");
  if (lastRule < 0) return undefined;
  const clauses: Token[] = [];
  // For each open bracket, whether it holds a subquery.
  const open: boolean[] = [];
  for (let i = lastRule + 1; i < tokens.length; i++) {
    const { text } = tokens[i];
    if (CLOSERS.has(text)) open.push(text !== "{" && tokens[i + 1]?.text === "MATCH");
    else if (isCloser(text)) open.pop();
    else if (CLAUSES.has(text) && !open.includes(true)) clauses.push(tokens[i]);
  }
  if (clauses[0]?.text !== "FROM") return clauses[0];
  const firstMatch = clauses.findIndex(({ text }) => text === "MATCH");
  let end = firstMatch + 1;
  while (clauses[end]?.text === "MATCH") end++;
  if (clauses[end]?.text === "WHERE") end++;
  const isClosed = /^(USING|MATCH|FIBER)$/.test(clauses[end]?.text ?? "") && clauses[end - 1].text === "WHERE";
  return isClosed || clauses[end]?.text === "USING" ? clauses[end] : clauses[firstMatch + 1];
}

class Reader implements Structure {
  readonly words: Word[] = [];
  readonly rules = new Map<string, Pattern[]>();
  private frames: Frame[] = [];

  constructor(tokens: readonly Token[]) {
    const start = queryStart(tokens);
    for (const [index, token] of tokens.entries()) {
      if (index === 0 || token === start || token.text === "DEFINE")
        this.frames = [{ scope: newScope(), isBlock: true, clause: "" }];
      this.read(token, tokens[index + 1]);
    }
  }

  private get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  private before(distance: number): string {
    return this.words.at(-distance)?.text ?? "";
  }

  private read(token: Token, next: Token | undefined): void {
    const { text } = token;
    const isHaving = text === "HAVING" && this.frame.clause === "GROUP" && !/^(BY|[.,(])$/.test(this.before(1));
    if (CLAUSES.has(text) || isHaving) {
      // A clause ends any brackets that were left open.
      while (!this.frame.isBlock) this.frames.pop();
      this.frame.clause = text;
      this.frame.pattern = undefined;
    }
    const { scope, clause } = this.frame;
    const role: Role = isHaving ? { kind: "keyword" } : this.roleOf(token, next);
    const word: Word = { kind: token.kind, text, from: token.from, to: token.to, role, scope, clause };
    this.record(word);
    this.followBrackets(text, next);
    this.words.push(word);
  }

  private startsPattern(): boolean {
    const { isBlock, clause } = this.frame;
    const previous = this.before(this.before(1) === "NOT" ? 2 : 1);
    return isBlock && clause === "MATCH" && (previous === "MATCH" || previous === ",");
  }

  private roleOf(token: Token, next: Token | undefined): Role {
    const { scope, closer, pattern, property, clause, isBlock } = this.frame;
    const previous = this.before(1);
    if (token.kind === "symbol") return { kind: "other" };
    if (isName(token)) {
      if (previous === "DEFINE") return { kind: "head", pattern: newPattern(scope, token) };
      if (this.startsPattern() && !(token.kind === "string" && next?.text === "{"))
        return { kind: "pattern", pattern: newPattern(scope, token) };
      if (closer === "}" && (previous === "{" || previous === ","))
        return pattern ? { kind: "entry", pattern } : { kind: "key" };
      if (previous === "." && !(isBlock && clause === "FIBER")) return { kind: "step", from: this.words.at(-2) };
    }
    if (property && !CLAUSES.has(token.text)) return { kind: "target", property };
    if (Object.hasOwn(SIGNATURES, token.text) && (token.kind === "keyword" || next?.text === "("))
      return { kind: "function" };
    return { kind: token.kind === "keyword" ? "keyword" : "other" };
  }

  private record(word: Word): void {
    const { frame } = this;
    const { scope, role, kind, text } = word;
    if (kind === "variable") scope.variables.push(word);
    // A head's argument may be an expression with brackets of its own.
    if (this.frames.length > 2 && this.frames[0].clause === "DEFINE") this.frames[0].pattern?.terms.at(-1)?.push(word);
    if (role.kind === "head") {
      frame.pattern = role.pattern;
      memo(this.rules, text, () => []).push(role.pattern);
    } else if (this.startsPattern() && text !== "NOT") {
      frame.pattern = role.kind === "pattern" ? role.pattern : { ...newPattern(scope), terms: [[word]] };
      scope.patterns.push(frame.pattern);
    } else if (frame.isBlock && (text === "=" || text === "IN" || frame.pattern?.value.length)) {
      if (text !== "," && text !== frame.closer) frame.pattern?.value.push(word);
    } else if (role.kind === "entry") {
      frame.property = word;
    } else if (role.kind === "key" && frame.clause === "RETURN" && this.frames.length === 2) {
      scope.columns.push(word);
    } else if (role.kind === "target" && kind === "variable") {
      frame.pattern?.targets.push({ property: role.property, variable: word, isElement: frame.closer === "]" });
    } else if (frame.closer === ")" && frame.pattern && text !== ")") {
      if (text === ",") frame.pattern.terms.push([]);
      else frame.pattern.terms.at(-1)?.push(word);
    }
  }

  private followBrackets(text: string, next: Token | undefined): void {
    const { scope, clause, isBlock, property } = this.frame;
    // The brackets in a definition are an expression's, not the pattern's.
    const pattern = this.frame.pattern?.value.length ? undefined : this.frame.pattern;
    const closer = CLOSERS.get(text);
    if (closer === undefined) {
      if (!isCloser(text)) return;
      const opened = this.frames.findLastIndex((frame) => frame.closer === text);
      if (opened > 0) this.frames.length = opened;
    } else if (this.frames.length > 2 * MAX_QUERY_NESTING) {
      // The parser refuses such a text, and searching ever more frames would take quadratic time.
      this.frames.length = 1;
    } else if (text !== "{" && next?.text === "MATCH") {
      this.frames.push({ scope: newScope(scope), isBlock: true, closer, clause: "" });
    } else {
      if (isBlock && text === "(") pattern?.terms.push([]);
      const owner = isBlock || property ? pattern : undefined;
      this.frames.push({ scope, isBlock: false, closer, clause, pattern: owner, property });
    }
  }
}

export const structureOf = (tokens: readonly Token[]): Structure =>
  new Reader(tokens.filter(({ kind }) => kind !== "comment"));

/** The scope, and those around it. */
export function scopesAround(innermost: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) scopes.push(scope);
  return scopes;
}

/** A pattern's argument, if it is a variable alone. */
export function variableAt({ terms }: Pattern, index: number): Token | undefined {
  const term = terms[index];
  return term?.length === 1 && term[0].kind === "variable" ? term[0] : undefined;
}

/** The variables of a pattern's arguments and braces. */
export const variablesOf = (pattern: Pattern): Token[] => [
  ...pattern.terms.flatMap((_, index) => variableAt(pattern, index) ?? []),
  ...pattern.targets.map(({ variable }) => variable),
];

/** The first place in a pattern that has the variable: in the outermost scope, since the inner ones share it. */
export const bindingOf = (name: string, scope: Scope): Token | undefined =>
  scopesAround(scope)
    .reverse()
    .flatMap(({ patterns }) => patterns.flatMap(variablesOf))
    .find(({ text }) => text === name);
