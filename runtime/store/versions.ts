import { failure } from "../errors.js";
import { MAX_RESOURCES } from "../limits.js";
import { type Contents, emptyContents, resourceIn } from "../load/builder.js";
import type { Resource } from "../values.js";
import { EditedStore } from "./edited.js";
import { LoadedStore } from "./loaded.js";
import type { Store } from "./store.js";

/** An edit is merged with the one before unless that is this many times larger, so a chain of them stays short. */
const EDIT_RATIO = 4;
/** Edits are merged into resources in memory once they are more than the least count and a share of those. */
const LEAST_MERGED = 64;
const MERGED_SHARE = 1 / 8;

/** The resources of a layer. They are its own: never change them. */
export abstract class Version {
  /** What the caches that outlast an edit are kept by. */
  readonly lineage: object;
  #store: Store | undefined;

  constructor(
    readonly size: number,
    origin?: Version,
  ) {
    this.lineage = origin?.lineage ?? {};
  }

  abstract get(iri: string): Resource | undefined;
  abstract resources(): Iterable<Resource>;
  protected abstract makeStore(): Store;

  get store(): Store {
    if (!this.#store || this.#store.dictionary.isRetired) this.#store = this.makeStore();
    return this.#store;
  }
}

export class Loaded extends Version {
  constructor(
    public contents: Contents,
    origin?: Version,
  ) {
    super(contents.resources.length, origin);
  }

  get(iri: string): Resource | undefined {
    return resourceIn(this.contents, iri);
  }

  resources(): Iterable<Resource> {
    return this.contents.resources;
  }

  protected makeStore(): Store {
    if (this.contents.iris.isRetired) this.contents = merged(this.contents, emptyContents(), new Set());
    return new LoadedStore(this.contents);
  }
}

/** A version without `removed`, all of which it has, and then with `added`. */
class Edited extends Version {
  constructor(
    readonly parent: Version,
    readonly added: Contents,
    readonly removed: ReadonlySet<string>,
  ) {
    const fresh = added.resources.filter(({ "@id": iri }) => removed.has(iri) || !parent.get(iri));
    super(parent.size - removed.size + fresh.length, parent);
  }

  get(iri: string): Resource | undefined {
    return resourceIn(this.added, iri) ?? (this.removed.has(iri) ? undefined : this.parent.get(iri));
  }

  resources(): Iterable<Resource> {
    return applied(this.parent.resources(), this.added, this.removed);
  }

  protected makeStore(): Store {
    return new EditedStore(this.parent.store, this.added.resources, this.removed);
  }
}

/** A resource that replaces another has its position, and the others come last. */
function* applied(before: Iterable<Resource>, added: Contents, removed: ReadonlySet<string>): Iterable<Resource> {
  const placed = new Set<Resource | undefined>();
  for (const resource of before) {
    if (removed.has(resource["@id"])) continue;
    const replacement = resourceIn(added, resource["@id"]);
    placed.add(replacement);
    yield replacement ?? resource;
  }
  for (const resource of added.resources) if (!placed.has(resource)) yield resource;
}

function merged(before: Contents, added: Contents, removed: ReadonlySet<string>): Contents {
  const contents = emptyContents();
  contents.hasEmbedded = before.hasEmbedded || added.hasEmbedded;
  for (const resource of applied(before.resources, added, removed)) {
    if (contents.resources.push(resource) > MAX_RESOURCES) {
      throw failure("load", "limit_exceeded", `A layer in memory is limited to ${MAX_RESOURCES} resources.`);
    }
    contents.iris.intern(resource["@id"]);
  }
  return contents;
}

const sizeOf = (added: Contents, removed: ReadonlySet<string>): number => added.resources.length + removed.size;

/** The version without the `removed` resources, and then with the `added` ones. It keeps no edit that it supersedes. */
export function edit(version: Version, added: Contents, removed: Iterable<string>): Version {
  const gone = new Set([...removed].filter((iri) => version.get(iri)));
  const size = sizeOf(added, gone);
  if (size === 0) return version;
  if (version instanceof Edited && sizeOf(version.added, version.removed) <= EDIT_RATIO * size) {
    return edit(version.parent, merged(version.added, added, gone), [...version.removed, ...gone]);
  }
  if (version instanceof Loaded && size > LEAST_MERGED + MERGED_SHARE * version.size) {
    return new Loaded(merged(version.contents, added, gone), version);
  }
  return new Edited(version, added, gone);
}
