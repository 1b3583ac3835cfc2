// Gives each long join's loops a function of their own, with nothing before or after them.
//
// V8 compiles a long loop twice: alone while it runs, and later, into quicker code, with its function. Code outside the
// loop can make V8 discard the quicker copy, and it then keeps to the slower one for hundreds of calls.

import { declaredIn, namesIn } from "../js/names.js";
import * as js from "../js/nodes.js";
import { evaluate, namedFunction, returns, set, setAll } from "../js/statements.js";
import type { Body } from "./body.js";

const MOST_LOCALS = 64;

const isLet = (statement: js.Statement): boolean =>
  statement.type === "VariableDeclaration" && statement.kind === "let";

/**
 * Changes the body's statements, and returns the new functions. A `let` variable is declared anew in those, since V8
 * would box a sum that starts as an argument. So its first value must read no local, and still hold at the join.
 */
export function moveLongLoops({ statements, longJoins, fuel, unit }: Body): js.Statement[] {
  const moved = new Set<js.Statement>();
  const functions = longJoins.flatMap((join) => {
    const loop = join.statements.slice(-1);
    const used = namesIn(loop);
    const isUsed = ({ name }: js.Name): boolean => used.has(name);
    const before = statements.slice(0, join.position);
    const variables = before.filter((statement) => isLet(statement) && declaredIn([statement]).some(isUsed));
    const given = declaredIn([...before.filter((statement) => !isLet(statement)), ...join.statements.slice(0, -1)]);
    const params = [unit.run, ...given.filter(isUsed)];
    if (params.length + variables.length > MOST_LOCALS) return [];
    const later = namesIn(statements.slice(join.position + 1));
    const results = declaredIn(variables).filter(({ name }) => later.has(name) && name !== fuel.name);
    const name = unit.scope.name("loops");
    const call = js.call(name, ...params);
    const [result] = results;
    const areSeveral = results.length > 1;
    join.statements.splice(-1, 1, areSeveral ? setAll(results, call) : result ? set(result, call) : evaluate(call));
    for (const variable of variables) moved.add(variable);
    const end = result ? [returns(areSeveral ? js.array(results) : result)] : [];
    return [namedFunction(name, params, [...variables, ...loop, ...end])];
  });
  const left = namesIn(statements.filter((statement) => !moved.has(statement)));
  for (const variable of moved) {
    if (!declaredIn([variable]).some(({ name }) => left.has(name))) statements.splice(statements.indexOf(variable), 1);
  }
  return functions;
}
