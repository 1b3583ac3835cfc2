import { type Contents, resourceIn } from "../load/builder.js";
import { ReorderedStore } from "../store/positions.js";
import type { Store } from "../store/store.js";
import { Version } from "../store/versions.js";
import type { Resource } from "../values.js";

/** A large version on top of a few resources. Those are added to its store as an edit, so that it is not copied. */
export class Stacked extends Version {
  /** The lower resources that the upper version does not replace. */
  private readonly visible: readonly Resource[];

  constructor(
    private readonly lower: Contents,
    private readonly upper: Version,
  ) {
    const visible = lower.resources.filter((resource) => !upper.get(resource["@id"]));
    super(upper.size + visible.length, upper);
    this.visible = visible;
  }

  get(iri: string): Resource | undefined {
    return this.upper.get(iri) ?? resourceIn(this.lower, iri);
  }

  *resources(): Iterable<Resource> {
    for (const resource of this.lower.resources) yield this.upper.get(resource["@id"]) ?? resource;
    for (const resource of this.upper.resources()) if (!resourceIn(this.lower, resource["@id"])) yield resource;
  }

  protected makeStore(): Store {
    return new ReorderedStore(
      this.upper.store,
      this.visible,
      this.lower.resources.map((resource) => resource["@id"]),
    );
  }
}
