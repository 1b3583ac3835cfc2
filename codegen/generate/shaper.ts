import { baseIri, CORE, DATA_TYPE, IS_A, localName, QUERY, SHORT_NAME } from "../../runtime/vocabulary.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { arrow, constant, returns } from "../js/statements.js";
import type { Unit } from "./unit.js";

export interface DocumentColumn {
  readonly name: string;
  readonly quoted: boolean;
  /** The local name of its `core:data_type`. */
  readonly dataType: string;
}

const resource = (id: string, classIri: string): [string, js.Expression][] =>
  js.dataEntries({ "@id": id, [IS_A]: [classIri] });

/** The literals that make a result document of rows. */
export function shaper(fingerprint: string, columns: readonly DocumentColumn[], unit: Unit): js.Expression {
  const scope = new Scope(unit.scope);
  const [row, shaped, rows, rowCount, classes, shapedRows] = [
    "row",
    "shaped",
    "rows",
    "rowCount",
    "classes",
    "shapedRows",
  ].map((hint) => scope.name(hint));
  const base = baseIri(fingerprint);
  const rowClass = `${base}:row_class`;
  const resultSet = resource(`${base}:result`, `${QUERY}ResultSet`);
  const shaperOf = (shapeRow: js.Expression, resources: js.Expression[]): js.Expression =>
    js.object([
      ["row", shapeRow],
      ["document", arrow([rows, rowCount, classes, shapedRows], js.array(resources))],
    ]);

  if (columns.length === 0) {
    const matched = js.binary(rowCount, ">", js.number(0));
    return shaperOf(arrow([row], row), [
      js.object([...resultSet, [`${QUERY}matched`, matched], [`${QUERY}row_count`, rowCount]]),
    ]);
  }

  const iris = columns.map(({ name, quoted }) => (quoted ? name : `${base}:row:${encodeURIComponent(name)}`));
  const read = (name: string): js.Expression =>
    name in Object.prototype ? unit.call("own", row, js.string(name)) : js.keyed(row, name);
  const gaps = iris.map((iri) => js.binary(js.keyed(shaped, iri), "===", js.nothing));
  const shapeRow = arrow(
    [row],
    [
      constant(
        shaped,
        js.object([[IS_A, js.data([rowClass])], ...columns.map(({ name }, i) => [iris[i], read(name)] as const)]),
      ),
      returns(js.conditional(js.chain(gaps, "||"), unit.call("present", shaped), shaped)),
    ],
  );
  const properties = columns.map(({ name, quoted, dataType }, i) =>
    js.object([
      ...resource(iris[i], `${CORE}Property`),
      ...js.dataEntries({ [SHORT_NAME]: quoted ? localName(name) : name, [DATA_TYPE]: CORE + dataType }),
    ]),
  );
  const lists = unit.call("rowClassLists", classes, rows, js.data(columns.map(({ name }) => name)), js.data(iris));
  return shaperOf(shapeRow, [
    ...properties,
    js.object([...resource(rowClass, `${CORE}Class`), [SHORT_NAME, js.string("ResultRow")], js.spread(lists)]),
    js.object([
      ...resultSet,
      [`${QUERY}result_class`, js.string(rowClass)],
      [`${QUERY}row_count`, rowCount],
      [`${QUERY}rows`, shapedRows],
    ]),
  ]);
}
