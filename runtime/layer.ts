import { failure } from "./errors.js";
import type { Contents } from "./load/builder.js";
import { type Chunks, fromBatches, fromObjects, fromStream, fromText } from "./load/sources.js";
import { type Store, storeOf } from "./store/store.js";
import { copy, type Resource } from "./values.js";

export interface LayerOptions {
  /** The layer to put this one on top of. */
  readonly parent?: Layer;
  /** The file's name, for error messages. */
  readonly name?: string;
}

/** An immutable set of resources on top of an optional parent. Indexes are built when a query first needs them. */
export class Layer {
  readonly #own: Contents;
  readonly #parent: Layer | undefined;
  #merged: Contents | undefined;
  #store: Store | undefined;

  private constructor(own: Contents, parent: Layer | undefined) {
    if (!(own?.ids instanceof Map))
      throw failure("load", "invalid_argument", "Make a layer with Layer.from or Layer.parse.");
    if (parent !== undefined && !(parent instanceof Layer)) {
      throw failure("load", "invalid_argument", "The parent is not a Layer.");
    }
    this.#own = own;
    this.#parent = parent;
    if (parent === undefined) this.#merged = own;
  }

  /** Copies the given objects into a layer. */
  static from(resources: Iterable<object>, options?: LayerOptions): Layer {
    return new Layer(fromObjects(resources, options?.name), options?.parent);
  }

  /** Reads Eigon-JSON: one object, an array, or JSON Lines. Bytes may be UTF-8 or UTF-16. */
  static parse(input: string | Uint8Array | ArrayBuffer, options?: LayerOptions): Layer {
    return new Layer(fromText(input, options?.name), options?.parent);
  }

  /** Reads Eigon-JSON of any size from a stream. */
  static async read(stream: Chunks, options?: LayerOptions): Promise<Layer> {
    return new Layer(await fromStream(stream, options?.name), options?.parent);
  }

  /** @internal Takes over the objects that a file's reader made, without copying them. */
  static async adopt(batches: AsyncIterable<Resource[]>, options?: LayerOptions): Promise<Layer> {
    return new Layer(await fromBatches(batches, options?.name), options?.parent);
  }

  /** A child layer, whose resources replace those of this layer with the same `@id`. */
  extend(resources: Iterable<object>): Layer {
    return Layer.from(resources, { parent: this });
  }

  /** The number of top-level resources in the merged chain. */
  get size(): number {
    return this.#contents().resources.length;
  }

  /** A copy of the resource. */
  get(iri: string): Resource | undefined {
    const { resources, ids } = this.#contents();
    const id = ids.get(iri);
    return id === undefined ? undefined : copy(resources[id - 1]);
  }

  /** Copies of the resources, parents' first. One that replaces another has its position. */
  *resources(): IterableIterator<Resource> {
    for (const resource of this.#contents().resources) yield copy(resource);
  }

  /** @internal */
  get store(): Store {
    this.#store ??= storeOf(this.#contents());
    return this.#store;
  }

  /** Merges the chain on first use, so that building a long chain stays linear. */
  #contents(): Contents {
    if (this.#merged) return this.#merged;
    const chain: Contents[] = [];
    for (let layer: Layer | undefined = this; layer; layer = layer.#merged ? undefined : layer.#parent) {
      chain.push(layer.#merged ?? layer.#own);
    }
    const merged: Contents = { resources: [], ids: new Map(), hasEmbedded: chain.some((part) => part.hasEmbedded) };
    for (const { resources } of chain.reverse()) {
      for (const resource of resources) {
        const id = merged.ids.get(resource["@id"]);
        if (id === undefined) merged.ids.set(resource["@id"], merged.resources.push(resource));
        else merged.resources[id - 1] = resource;
      }
    }
    this.#merged = merged;
    return merged;
  }
}
