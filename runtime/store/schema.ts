import { memo } from "../memo.js";
import { compareStrings } from "../order.js";
import type { Embedded, Value } from "../values.js";
import {
  CORE,
  INSTITUTION,
  IS_A,
  irisAt,
  localName,
  QUERY,
  RESULT_CLASS,
  SHORT_NAME,
  SUBCLASS_OF,
  stringAt,
} from "../vocabulary.js";
import { filterIds, type Graph } from "./graph.js";

export const BUILT_IN_CLASSES: readonly string[] = [
  ...["Class", "Property", "TextIndex", "VectorIndex"].map((name) => CORE + name),
  `${QUERY}ResultSet`,
  ...["Institution", "QueryClass", "Comorphism", "ExportFormat", "ImportFormat", "Verdict"].map((n) => INSTITUTION + n),
];

/** What one walk over all nodes finds. */
interface Survey {
  /** The keys that some resource has as a property. */
  readonly keys: Set<string>;
  /** Every IRI that is mentioned as a class, with the nodes whose `is_a` names it. */
  readonly members: Map<string, number[]>;
  readonly subclasses: Map<string, string[]>;
}

function survey({ nodes, topLevel, embedded }: Graph): Survey {
  const found: Survey = { keys: new Set(), members: new Map(), subclasses: new Map() };
  const membersOf = (iri: string): number[] => memo(found.members, iri, () => []);
  // Neighbours mostly have the same keys and class, and comparing with the last is cheaper than hashing.
  const lastKeys: string[] = [];
  let lastClass: Value | undefined;
  let lastMembers: number[] = [];
  const join = (iri: Value, id: number): void => {
    if (typeof iri !== "string") return;
    if (iri !== lastClass) [lastClass, lastMembers] = [iri, membersOf(iri)];
    lastMembers.push(id);
  };
  const visit = (id: number, isTopLevel: boolean): void => {
    const node = nodes[id];
    let at = 0;
    for (const key in node) {
      if (lastKeys[at] !== key) found.keys.add(key);
      lastKeys[at++] = key;
      if (key === IS_A) {
        const classes = node[key];
        if (Array.isArray(classes)) for (let i = 0; i < classes.length; i++) join(classes[i], id);
        else join(classes, id);
      } else if (key === SUBCLASS_OF || key === RESULT_CLASS) {
        for (const iri of irisAt(node, key)) {
          membersOf(iri);
          if (key === SUBCLASS_OF && isTopLevel) memo(found.subclasses, iri, () => []).push(String(node["@id"]));
        }
      }
    }
  };
  for (let i = 0; i < topLevel.length; i++) visit(topLevel[i], true);
  found.keys.delete("@id");
  lastKeys.length = 0;
  for (let i = 0; i < embedded.length; i++) visit(embedded[i], false);
  return found;
}

/** What a layer says of its classes and properties. The resources that it returns are the layer's own: never change them. */
export class Schema {
  private surveyed: Survey | undefined;
  private readonly masks = new Map<string, Uint8Array>();
  private classNames: Map<string, string[]> | undefined;
  private keyNames: Map<string, string[]> | undefined;

  constructor(private readonly graph: Graph) {}

  private get survey(): Survey {
    this.surveyed ??= survey(this.graph);
    return this.surveyed;
  }

  get keys(): ReadonlySet<string> {
    return this.survey.keys;
  }

  resource(iri: string | undefined): Embedded | undefined {
    return iri === undefined ? undefined : this.graph.nodes[this.graph.dictionary.idOf(iri)];
  }

  shortName(iri: string): string {
    return stringAt(this.resource(iri), SHORT_NAME) ?? localName(iri);
  }

  /** The class, and all from which `subclass_of` leads to it. */
  withSubclasses(iri: string): Set<string> {
    const found = new Set([iri]);
    for (const known of found) for (const subclass of this.survey.subclasses.get(known) ?? []) found.add(subclass);
    return found;
  }

  /** 1 at the id of each instance, top-level or embedded. */
  instanceMask(classIri: string): Uint8Array {
    return memo(this.masks, classIri, () => {
      const mask = new Uint8Array(this.graph.nodes.length);
      for (const iri of this.withSubclasses(classIri)) {
        const members = this.survey.members.get(iri) ?? [];
        for (let i = 0; i < members.length; i++) mask[members[i]] = 1;
      }
      return mask;
    });
  }

  isInstance(iri: string, classIri: string): boolean {
    return this.instanceMask(classIri)[this.graph.dictionary.idOf(iri)] === 1;
  }

  /** The IRIs of the class's top-level instances, in code-point order. */
  instances(classIri: string): string[] {
    const mask = this.instanceMask(classIri);
    const ids = filterIds(this.graph.topLevel, (id) => mask[id] === 1);
    return Array.from(ids, (id) => String(this.graph.dictionary.values[id])).sort(compareStrings);
  }

  /** The known classes, by short name. */
  get classes(): ReadonlyMap<string, readonly string[]> {
    if (this.classNames) return this.classNames;
    this.classNames = new Map();
    for (const iri of new Set([
      ...BUILT_IN_CLASSES,
      ...this.instances(`${CORE}Class`),
      ...this.survey.members.keys(),
    ])) {
      memo(this.classNames, this.shortName(iri), () => []).push(iri);
    }
    return this.classNames;
  }

  /** For each unquoted property name, the keys that it can mean. A resource takes the first that it has. */
  get properties(): ReadonlyMap<string, readonly string[]> {
    if (this.keyNames) return this.keyNames;
    this.keyNames = new Map();
    const keys = [...this.keys].sort(compareStrings);
    for (const key of keys) {
      const meant = memo(this.keyNames, localName(key), () => []);
      if (key === localName(key)) meant.unshift(key);
      else meant.push(key);
    }
    for (const key of keys) {
      const name = this.shortName(key);
      if (name !== localName(key) && this.isInstance(key, `${CORE}Property`))
        memo(this.keyNames, name, () => []).push(key);
    }
    return this.keyNames;
  }
}
