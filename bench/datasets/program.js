// A synthetic program for a points-to analysis: modules of variables, and four kinds of statement among them.
import { declareClass, declareProperty, IS_A } from "./declare.js";
import { random } from "./random.js";

const NS = "urn:program:";
const FIELDS = ["head", "tail", "left", "right", "key", "value", "owner", "next"];
const VARIABLES_PER_MODULE = 100;
/** Modules copy only from their own package, which keeps the analysis linear in the scale. */
const MODULES_PER_PACKAGE = 4;

export function program(scale) {
  const r = random(6);
  const resources = [];
  const add = (iri, kind, properties = {}) => {
    const entries = Object.entries(properties).map(([name, value]) => [NS + name, value]);
    resources.push({ "@id": iri, [IS_A]: [NS + kind], ...Object.fromEntries(entries) });
  };
  const statements = (count, kind, draw) => {
    for (let i = 0; i < count; i++) add(`${NS}s${resources.length}`, kind, draw());
  };
  const variableOf = (module) => `${NS}v${module}_${r.int(VARIABLES_PER_MODULE)}`;
  const field = () => FIELDS[r.skewed(FIELDS.length, 2)];

  for (let module = 0; module < Math.ceil(120 * scale); module++) {
    const local = () => variableOf(module);
    const imported = () => variableOf(module - r.int(1 + (module % MODULES_PER_PACKAGE)));
    for (let i = 0; i < VARIABLES_PER_MODULE; i++) add(`${NS}v${module}_${i}`, "Variable");
    statements(25, "New", () => ({ target: local() }));
    statements(85, "Copy", () => ({ target: local(), source: local() }));
    statements(6, "Copy", () => ({ target: local(), source: imported() }));
    statements(35, "Load", () => ({ target: local(), base: local(), field: field() }));
    statements(22, "Store", () => ({ base: local(), field: field(), source: local() }));
  }
  return [
    declareClass(NS, "Variable", "Holds a pointer."),
    declareClass(NS, "New", "target = new Object. It stands for every object that it makes."),
    declareClass(NS, "Copy", "target = source"),
    declareClass(NS, "Load", "target = base.field"),
    declareClass(NS, "Store", "base.field = source"),
    declareProperty(NS, "target", "resource", "The variable that is written."),
    declareProperty(NS, "source", "resource", "The variable that is read."),
    declareProperty(NS, "base", "resource", "The variable whose object has the field."),
    declareProperty(NS, "field", "string", "The field's name."),
    ...resources,
  ];
}
