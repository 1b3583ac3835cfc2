import { Layer } from "../../../runtime/layer.js";
import type { NameRef } from "../../../runtime/link/linker.js";
import { memo } from "../../../runtime/memo.js";
import type { Embedded, Resource } from "../../../runtime/values.js";
import { CORE, IS_A, localName } from "../../../runtime/vocabulary.js";

/** The resources that have the same classes, and are all top-level or all embedded. */
export interface Kind {
  readonly classes: readonly string[];
  readonly isEmbedded: boolean;
  readonly count: number;
  /** The keys that some of them have, each with how many do. */
  readonly keys: readonly (readonly [key: number, count: number])[];
}

/** What a client must know of a pushed layer to check and translate queries. It is stored as JSON. */
export interface Manifest {
  /** The number of top-level resources. */
  readonly size: number;
  readonly keys: readonly string[];
  readonly kinds: readonly Kind[];
  /** Every IRI that is mentioned as a class. */
  readonly classes: readonly string[];
  /** The resources that declare classes and properties. */
  readonly declarations: readonly Resource[];
}

/** The rows that a pattern can match. */
export interface Extent {
  readonly kinds: readonly number[];
  /** At most this many. */
  readonly rows: number;
}

/** The declarations, and one resource that mentions every class and key. Names resolve in it as in the whole layer. */
function schemaLayerOf({ keys, classes, declarations }: Omit<Manifest, "size">, job: string): Layer {
  const holder = keys.find((key) => key !== "@id");
  if (holder === undefined) return Layer.from(declarations);
  const mentions: Embedded = Object.fromEntries(keys.map((key) => [key, key === IS_A ? [...classes] : true]));
  if (classes.length > 0) mentions[IS_A] = [...classes];
  return Layer.from([...declarations, { "@id": `urn:eigenql:schema:${job}`, [holder]: mentions }]);
}

/** Answers the translation's questions about a pushed layer. */
export class Directory {
  readonly schema: Layer;
  private readonly keyNumbers: ReadonlyMap<string, number>;
  private readonly keyCounts: readonly ReadonlyMap<number, number>[];
  private shortNames: Map<string, string[]> | undefined;

  /** `job` is the id of the push. */
  constructor(
    readonly manifest: Manifest,
    readonly job: string,
  ) {
    this.schema = schemaLayerOf(manifest, job);
    this.keyNumbers = new Map(manifest.keys.map((key, number) => [key, number]));
    this.keyCounts = manifest.kinds.map(({ keys }) => new Map(keys));
  }

  /** The keys that a property's name can mean in these kinds. A resource takes the first that it has. */
  keysNamed({ text, quoted }: NameRef, kinds?: readonly number[]): number[] {
    const keys = quoted ? [text] : (this.schema.store.schema.properties.get(text) ?? []);
    const numbers = keys.flatMap((key) => this.keyNumbers.get(key) ?? []);
    return kinds ? numbers.filter((key) => kinds.some((kind) => this.keyCounts[kind].has(key))) : numbers;
  }

  /** The declared properties with this short name and another local name, whether or not a resource has them. */
  propertiesCalled(name: string): readonly string[] {
    const { schema } = this.schema.store;
    if (this.shortNames === undefined) {
      this.shortNames = new Map();
      for (const iri of schema.instances(`${CORE}Property`)) {
        if (schema.shortName(iri) !== localName(iri)) memo(this.shortNames, schema.shortName(iri), () => []).push(iri);
      }
    }
    return this.shortNames.get(name) ?? [];
  }

  /** Where the instances of all these classes, with all these properties, can be. */
  extent(classes: readonly string[], properties: readonly NameRef[], withEmbedded: boolean): Extent {
    const families = classes.map((iri) => this.schema.store.schema.withSubclasses(iri));
    const choices = properties.map((property) => this.keysNamed(property));
    const counts = this.manifest.kinds.map((kind, number) => {
      if (kind.isEmbedded && !withEmbedded) return 0;
      if (!families.every((family) => kind.classes.some((iri) => family.has(iri)))) return 0;
      const holders = choices.map((keys) => keys.reduce((sum, key) => sum + (this.keyCounts[number].get(key) ?? 0), 0));
      return Math.min(kind.count, ...holders);
    });
    return {
      kinds: counts.flatMap((count, number) => (count > 0 ? [number] : [])),
      rows: counts.reduce((sum, count) => sum + count, 0),
    };
  }
}
