import type * as es from "estree";
import type { Statement } from "./nodes.js";

const isNode = (value: unknown): value is es.Node => typeof value === "object" && value !== null && "type" in value;

/** The names that the statements read or set, other than as keys. It needs no stack. */
export function namesIn(statements: readonly Statement[]): Set<string> {
  const names = new Set<string>();
  const waiting: es.Node[] = [...statements];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (node.type === "Identifier") names.add(node.name);
    else if (node.type === "MemberExpression" && !node.computed) waiting.push(node.object);
    else if (node.type === "Property" && !node.computed) waiting.push(node.value);
    else if (node.type !== "Literal") {
      for (const part of Object.values(node)) {
        if (isNode(part)) waiting.push(part);
        else if (Array.isArray(part)) for (const element of part) if (isNode(element)) waiting.push(element);
      }
    }
  }
  return names;
}

/** The names that the statements declare at their own level. */
export const declaredIn = (statements: readonly Statement[]): es.Identifier[] =>
  statements.flatMap((statement) =>
    statement.type === "VariableDeclaration"
      ? statement.declarations.flatMap(({ id }) => (id.type === "Identifier" ? [id] : []))
      : [],
  );
