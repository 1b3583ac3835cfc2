// Reads a subject's properties from its class's own columns, which makes the test of the class free.
//
//   ?p in Product, ?p.price = ?x   ->   Product.price of ?p = ?x

import { type Column, type Table, termKey } from "../../../codegen/ir/data.js";
import { type Atom, mapClauses, type Pass } from "../logic.js";
import { type Rewrite, rewriteAtom, rewriteSink } from "../terms.js";

/** For each subject that has a column read, the narrowest table that its atoms put it in. */
function tablesOf(atoms: readonly Atom[]): Map<string, Table> {
  const tables = new Map<string, Table>();
  const narrow = (key: string, table: Table): void => {
    const known = tables.get(key) ?? table;
    tables.set(key, {
      kind: "table",
      class: known.class ?? table.class,
      withEmbedded: known.withEmbedded && table.withEmbedded,
    });
  };
  for (const atom of atoms) if ("column" in atom) narrow(termKey(atom.subject), atom.column.table);
  for (const atom of atoms) {
    if (atom.kind === "in" && atom.source.kind === "table" && tables.has(termKey(atom.subject)))
      narrow(termKey(atom.subject), atom.source);
  }
  return tables;
}

export const classColumns: Pass = (logic) =>
  mapClauses(logic, (clause) => {
    let changed = false;
    const fold = (atoms: readonly Atom[]): { atoms: Atom[]; rewrite: Rewrite } => {
      const tables = tablesOf(atoms);
      const within = (column: Column, key: string): Column => ({ ...column, table: tables.get(key) ?? column.table });
      const rewrite: Rewrite = {
        path: (path) => ({ ...path, columns: path.columns.with(0, within(path.columns[0], termKey(path.from))) }),
      };
      const foldAtom = (atom: Atom): Atom[] => {
        if (atom.kind === "not") return [{ ...atom, atoms: fold(atom.atoms).atoms }];
        if ("column" in atom) return [{ ...atom, column: within(atom.column, termKey(atom.subject)) }];
        if (atom.kind !== "in" || atom.source.kind !== "table") return [rewriteAtom(atom, rewrite)];
        const table = tables.get(termKey(atom.subject));
        const isImplied = table !== undefined && (!atom.source.class || atom.source.class.index === table.class?.index);
        changed ||= isImplied;
        return isImplied ? [] : [atom];
      };
      return { atoms: atoms.flatMap(foldAtom), rewrite };
    };
    const { atoms, rewrite } = fold(clause.atoms);
    return changed ? { atoms, sink: rewriteSink(clause.sink, rewrite) } : clause;
  });
