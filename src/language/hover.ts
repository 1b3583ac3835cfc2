import { isAggregateName, isFunctionName, SIGNATURES, usageOf } from "../../runtime/signatures.js";
import { Inference, type Origin } from "./inference.js";
import { KEYWORD_HELP } from "./keywords.js";
import type { Token } from "./scan.js";
import type { Pattern, Structure, Word } from "./structure.js";
import type { ClassInfo, Hover, PropertyInfo } from "./types.js";
import type { Typing } from "./typing.js";

type Text = Pick<Hover, "signature" | "documentation">;

/** A class with more properties lists only this many. */
const MAX_LISTED_PROPERTIES = 20;

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

const written = (tokens: readonly Token[]): string =>
  tokens.map(({ text, from }, i) => (i > 0 && from > tokens[i - 1].to ? ` ${text}` : text)).join("");

export const headOf = ({ name, terms }: Pattern): string => `${name?.text}(${terms.map(written).join(", ")})`;

/** The type of the properties' values as the data has them. A reference is shown as the classes that it leads to. */
export const typeOfProperties = (properties: readonly PropertyInfo[]): string =>
  [...new Set(properties.map(({ type, links }) => (links.length > 0 ? `→ ${links.join(", ")}` : type)))].join(" | ");

export function classSummary({ iri, count, properties }: ClassInfo): string {
  const lines = properties.slice(0, MAX_LISTED_PROPERTIES).map((one) => `${one.name}: ${typeOfProperties([one])}`);
  const more =
    properties.length > MAX_LISTED_PROPERTIES ? [`and ${properties.length - MAX_LISTED_PROPERTIES} more`] : [];
  return [`${iri}, with ${counted(count, "instance")}`, ...lines, ...more].join("\n");
}

/** Prefers the checker's type, which holds on any data. If that is `any`, shows the type found in the loaded data. */
function variable({ text }: Word, checked: string | undefined, { classes, properties }: Origin): Text {
  const names = classes.flatMap(({ name }) => name ?? []);
  const observed = names.length > 0 ? "string" : typeOfProperties(properties);
  const isChecked = checked !== undefined && (checked !== "any" || observed === "");
  const type = isChecked ? checked : observed;
  const source = isChecked || observed === "" ? undefined : "As found in the data.";
  const refers = names.length > 0 ? `Refers to: ${names.join(" or ")}` : undefined;
  return { signature: type ? `${text}: ${type}` : text, documentation: refers ?? source };
}

function relation(heads: readonly Pattern[], types: readonly string[] | undefined): Text {
  const [{ name, terms }] = heads;
  const columns = terms.map((term, index) => {
    const type = types?.[index] ?? "any";
    return written(term) + (type === "any" ? "" : `: ${type}`);
  });
  return {
    signature: `${name?.text}(${columns.join(", ")})`,
    documentation: `A relation of ${counted(heads.length, "rule")}.`,
  };
}

function textOf(word: Word, structure: Structure, classes: readonly ClassInfo[], typing?: Typing): Text | undefined {
  const { kind, role, text } = word;
  const inference = new Inference(structure, classes);
  if (kind === "variable") return variable(word, typing?.ofVariable(word), inference.originOf(word));
  if (kind === "parameter") {
    const found = typing?.parameters.find(({ name }) => `$${name}` === text);
    return (
      found && {
        signature: `${text}: ${found.type}`,
        documentation: `${found.optional ? "An optional" : "A"} parameter.`,
      }
    );
  }
  if (role.kind === "head" || role.kind === "pattern") {
    const heads = structure.rules.get(text);
    if (heads) return relation(heads, typing?.ofRelation(text));
    const [found] = inference.classesNamed(word);
    return found && { signature: `class ${found.name}`, documentation: classSummary(found) };
  }
  if (role.kind === "entry" || role.kind === "step") {
    const found = inference.propertiesNamed(word, inference.ownersOf(word));
    const keys = [...new Set(found.map(({ key }) => key))].join("\n");
    return found.length > 0 ? { signature: `${text}: ${typeOfProperties(found)}`, documentation: keys } : undefined;
  }
  if (word.scope.columns.includes(word)) {
    const column = typing?.columns[word.scope.columns.indexOf(word)];
    return column && { signature: `${text}${column.optional ? "?" : ""}: ${column.type}`, documentation: "A column." };
  }
  if (role.kind === "function" && (isFunctionName(text) || isAggregateName(text)))
    return { signature: usageOf(text), documentation: SIGNATURES[text].summary };
  const help = role.kind === "keyword" ? KEYWORD_HELP.get(text) : undefined;
  return help && { signature: help[0], documentation: help[1] };
}

/** There is no `typing` if the text does not parse. */
export function hover(
  word: Word,
  structure: Structure,
  classes: readonly ClassInfo[],
  typing?: Typing,
): Hover | undefined {
  const text = textOf(word, structure, classes, typing);
  return text && { from: word.from, to: word.to, ...text };
}
