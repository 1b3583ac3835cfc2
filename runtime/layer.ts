import { type Contents, emptyContents } from "./load/builder.js";
import { type Chunks, fromBatches, fromObjects, fromStream, fromText, wrongArgument } from "./load/sources.js";
import type { Store } from "./store/store.js";
import { edit, Loaded, Version } from "./store/versions.js";
import { copy, type Resource } from "./values.js";

export interface LayerOptions {
  /** The layer to put this one on top of. */
  readonly parent?: Layer;
  /** The file's name, for error messages. */
  readonly name?: string;
}

/** An immutable set of resources on top of an optional parent. Indexes are built when a query first needs them. */
export class Layer {
  readonly #version: Version;
  readonly #bound = new WeakMap();

  private constructor(version: Version) {
    if (!(version instanceof Version)) throw wrongArgument("Make a layer with Layer.from or Layer.parse.");
    this.#version = version;
  }

  /** @internal */
  static of(version: Version): Layer {
    return new Layer(version);
  }

  static #onTop(contents: Contents, parent: Layer | undefined): Layer {
    if (parent === undefined) return new Layer(new Loaded(contents));
    if (!(parent instanceof Layer)) throw wrongArgument("The parent is not a Layer.");
    return new Layer(edit(parent.#version, contents, []));
  }

  /** Copies the given objects into a layer. */
  static from(resources: Iterable<object>, options?: LayerOptions): Layer {
    return Layer.#onTop(fromObjects(resources, options?.name), options?.parent);
  }

  /** Reads Eigon-JSON: one object, an array, or JSON Lines. Bytes may be UTF-8 or UTF-16. */
  static parse(input: string | Uint8Array | ArrayBuffer, options?: LayerOptions): Layer {
    return Layer.#onTop(fromText(input, options?.name), options?.parent);
  }

  /** Reads Eigon-JSON of any size from a stream. */
  static async read(stream: Chunks, options?: LayerOptions): Promise<Layer> {
    return Layer.#onTop(await fromStream(stream, options?.name), options?.parent);
  }

  /** @internal Takes over the objects that a file's reader made, without copying them. */
  static async adopt(batches: AsyncIterable<Resource[]>, options?: LayerOptions): Promise<Layer> {
    return Layer.#onTop(await fromBatches(batches, options?.name), options?.parent);
  }

  /** A child layer, whose resources replace those of this layer with the same `@id`. */
  extend(resources: Iterable<object>): Layer {
    return Layer.from(resources, { parent: this });
  }

  /** A child layer in which these resources are not there. An IRI that this layer lacks is ignored. */
  without(iris: Iterable<string>): Layer {
    const all = typeof iris === "object" && iris?.[Symbol.iterator] ? [...iris] : [0];
    if (!all.every((iri) => typeof iri === "string"))
      throw wrongArgument("Expected an iterable of IRIs, such as an array.");
    return new Layer(edit(this.#version, emptyContents(), all));
  }

  /** The number of top-level resources in the merged chain. */
  get size(): number {
    return this.#version.size;
  }

  /** A copy of the resource. */
  get(iri: string): Resource | undefined {
    return typeof iri === "string" ? copy(this.#version.get(iri)) : undefined;
  }

  /** Copies of the resources, parents' first. One that replaces another has its position. */
  *resources(): IterableIterator<Resource> {
    for (const resource of this.#version.resources()) yield copy(resource);
  }

  /** @internal */
  get version(): Version {
    return this.#version;
  }

  /** @internal */
  get store(): Store {
    return this.#version.store;
  }

  /** @internal What each query keeps for this layer. Held here, it is freed with a short-lived layer at once. */
  bound<T>(): WeakMap<object, T> {
    return this.#bound;
  }
}
