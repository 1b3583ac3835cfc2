import type { ValueType } from "../../../codegen/ir/types.js";
import { quote } from "../../../runtime/errors.js";
import type { Layer } from "../../../runtime/layer.js";
import { linkClasses } from "../../../runtime/link/classes.js";
import { Findings } from "../../../runtime/link/findings.js";
import type { NameRef, Report } from "../../../runtime/link/linker.js";
import { memo } from "../../../runtime/memo.js";
import type { Params } from "../../../runtime/query/options.js";
import type { Column } from "../../../runtime/store/column.js";
import { isEmbedded, type Value } from "../../../runtime/values.js";
import type * as ast from "../../syntax/ast.js";
import { operandsOf } from "../../syntax/walk.js";
import { type Program, patternsIn } from "../checked.js";
import type { Known, Origin } from "../types/expressions.js";
import type { Inference, Observer } from "../types/inference.js";
import { ARRAY, BOOLEAN, EMBEDDED, NUMBER, STRING } from "../types/lattice.js";
import { requiredOf } from "../types/operands.js";
import { adviceOn, nameOf, THROUGH_ARRAY } from "./types.js";

const kindOf = (value: Value): string =>
  Array.isArray(value) ? "array" : isEmbedded(value) || value === null ? "object" : typeof value;

/** Answers questions about a layer's values. Each scan stops at the first value that settles the question. */
export class Data {
  private readonly classIris: readonly string[];
  private readonly kinds = new Map<string, string[]>();
  private readonly ambiguities = new Map<string, string[] | undefined>();

  constructor(
    private readonly layer: Layer,
    program: Program,
  ) {
    this.classIris = linkClasses(program.classes, layer.store.schema, new Findings()).patterns;
  }

  /** The kinds of value that the property has, if it never has one of `wanted`. Else none. */
  kindsInsteadOf(wanted: readonly string[], origin: Origin): string[] {
    const { property, classIndex, inArray } = origin;
    return memo(this.kinds, JSON.stringify([wanted, property.text, property.quoted, classIndex, inArray]), () => {
      const found = new Set<string>();
      for (const value of this.values(origin)) {
        if (wanted.includes(kindOf(value))) return [];
        found.add(kindOf(value));
      }
      return [...found];
    });
  }

  holdsEmbedded(origin: Origin): boolean {
    for (const value of this.values(origin)) if (isEmbedded(value)) return true;
    return false;
  }

  /**
   * Two keys of one resource that an unquoted name fits, starting with the one that is read.
   * An exact match is not ambiguous.
   */
  ambiguousKeys({ property: { text, quoted }, classIndex }: Origin): string[] | undefined {
    return memo(this.ambiguities, JSON.stringify([text, quoted, classIndex]), () => {
      const keys = quoted ? [] : (this.layer.store.schema.properties.get(text) ?? []);
      if (keys.filter((key) => key !== text).length < 2) return undefined;
      const firstKeys = new Map<number, string>();
      for (const key of keys) {
        for (const id of this.column({ text: key, quoted: true }, classIndex).subjects) {
          const first = memo(firstKeys, id, () => key);
          if (first !== key && first !== text) return [first, key];
        }
      }
      return undefined;
    });
  }

  private *values({ property, classIndex, inArray }: Origin): Generator<Value> {
    const column = this.column(property, classIndex);
    for (const id of column.subjects) {
      const value = column.value(id) ?? null;
      if (!inArray) yield value;
      else if (Array.isArray(value)) yield* value;
    }
  }

  private column({ text, quoted }: NameRef, classIndex: number | undefined): Column {
    const { store } = this.layer;
    const keys = quoted ? [text] : (store.schema.properties.get(text) ?? []);
    return store.column({ ...store.schema.table(this.classIris[classIndex ?? -1], true), keys });
  }
}

function adviceOnConstant(
  node: ast.Expression,
  value: string | number | boolean,
  kinds: readonly string[],
): string | undefined {
  const name = node.kind === "parameter" ? node.name : undefined;
  if (typeof value !== "string" && kinds.includes("string")) {
    return name === undefined
      ? `Write \`"${value}"\`${typeof value === "number" ? ", or convert the property with `NUMBER(s)`" : ""}.`
      : `Pass a string. On the command line, that is \`--param '${name}="${value}"'\`.`;
  }
  return kinds.includes("array") ? "To search an array, write `[... x ...]` in a pattern, or `x IN array`." : undefined;
}

const holdsOnly = (kinds: readonly string[], { property }: Origin): string =>
  `the data has only ${kinds.map((kind) => `${kind}s`).join(" and ")} in ${quote(property.text)}`;

const kindsIn = ({ kinds, elements }: Exclude<ValueType, "any">): string[] => [
  ...kinds.map((kind) => (kind === "embedded" ? "object" : kind)),
  ...(elements ? ["array"] : []),
];

const TYPES_BY_KIND: Readonly<Record<string, ValueType>> = {
  string: STRING,
  number: NUMBER,
  boolean: BOOLEAN,
  array: ARRAY,
};

/** Warns of operands on which an operator fails for every value that the data has. */
function checkOperands(node: ast.Expression, operands: readonly Known[], data: Data, report: Report): void {
  for (const [i, { origin }] of operands.entries()) {
    const wanted = origin ? requiredOf(node, i) : "any";
    const kinds = origin && wanted !== "any" ? data.kindsInsteadOf(kindsIn(wanted), origin) : [];
    if (origin === undefined || kinds.length === 0 || nameOf(node) === "") continue;
    const types = operands.map(({ type }) => type).with(i, TYPES_BY_KIND[kinds[0]] ?? EMBEDDED);
    const message = `\`${nameOf(node)}\` fails here, since ${holdsOnly(kinds, origin)}.`;
    report.warn("type_not_in_data", message, node.at, adviceOn(nameOf(node), types));
  }
}

const COMPARISONS: ReadonlySet<string> = new Set(["=", "<>", "<", "<=", ">", ">="]);

/**
 * Warns of constants whose type the layer never has in that place, and of names that fit several keys of a resource.
 */
export function dataWarnings(data: Data, types: Inference, params: Params | undefined, report: Report): Observer {
  const constantOf = (node: ast.Expression): Value | undefined => {
    if (node.kind === "parameter") return params && Object.hasOwn(params, node.name) ? params[node.name] : undefined;
    return node.kind === "literal" ? node.value : undefined;
  };
  const checkValue = (node: ast.Expression, value: Value | undefined, origin: Origin | undefined): void => {
    if (origin === undefined || value === undefined || typeof value === "object") return;
    const kinds = data.kindsInsteadOf([typeof value], origin);
    if (kinds.length === 0) return;
    const subject = node.kind === "parameter" ? `\`$${node.name}\` holds` : "This is";
    const message = `${subject} a ${typeof value}, but ${holdsOnly(kinds, origin)}.`;
    report.warn("type_not_in_data", message, node.at, adviceOnConstant(node, value, kinds));
  };
  const checkMember = (list: ast.Expression, { origin }: Known): void => {
    const given = constantOf(list);
    // A list of several types is meant to fit whichever the data has.
    const values = list.kind === "array" ? list.operands.map(constantOf) : Array.isArray(given) ? given : [];
    if (values.every((value) => typeof value === typeof values[0]))
      checkValue(operandsOf(list)[0] ?? list, values[0], origin);
  };
  const checkElement = (node: ast.Expression, { origin }: Known): void =>
    checkValue(node, constantOf(node), origin && !origin.inArray ? { ...origin, inArray: true } : undefined);
  const checkName = (origin: Origin): void => {
    const [first, second] = data.ambiguousKeys(origin) ?? [];
    if (first === undefined) return;
    const { text, at } = origin.property;
    const message = `\`${text}\` fits both ${quote(first)} and ${quote(second)} of one resource, and reads the first.`;
    report.warn("ambiguous_property", message, at);
  };
  return {
    body(body) {
      for (const pattern of patternsIn(body)) {
        if (pattern.kind === "definition") continue;
        const classIndex = pattern.kind === "resource" ? pattern.classIndex : undefined;
        for (const { name } of pattern.entries) checkName({ property: name, classIndex });
        for (const [term, { origin }] of types.slots(pattern)) checkValue(term, constantOf(term), origin);
      }
    },
    definition({ operator, value }, _, left) {
      if (operator === "IN") checkMember(value, left);
      else checkValue(value, constantOf(value), left.origin);
    },
    node(node, operands) {
      checkOperands(node, operands, data, report);
      if (node.kind === "function" && node.name === "CONTAINS" && operands.length === 2)
        checkElement(node.operands[1], operands[0]);
      if (node.kind !== "binary") return;
      const { operator, left, right } = node;
      if (operator.endsWith("IN")) {
        checkMember(right, operands[0]);
        checkElement(left, operands[1]);
      } else if (COMPARISONS.has(operator)) {
        checkValue(left, constantOf(left), operands[1].origin);
        checkValue(right, constantOf(right), operands[0].origin);
      }
    },
    step(property, { stored, classIndex, origin }) {
      const kinds = origin ? data.kindsInsteadOf(["string", "object"], origin) : [];
      if (origin && kinds.length > 0) {
        const help = kinds.includes("array") ? THROUGH_ARRAY : undefined;
        report.warn("always_absent", `This step finds nothing, since ${holdsOnly(kinds, origin)}.`, property.at, help);
      }
      if (stored) checkName({ property, classIndex });
    },
  };
}
