import { put, type Resource, type Value } from "../../runtime/values.js";
import { IS_A } from "../../runtime/vocabulary.js";

/** V8 turns an object into a hash table when it gets many more keys than this one by one. */
export const FEW_COLUMNS = 12;
/** From this many keys on, it is a hash table however it is made. */
const MANY_COLUMNS = 126;
const MAX_TEMPLATES = 1024;

/**
 * Makes resources out of a table's cells. A wide row is a copy of a template that has its keys already, which takes
 * a third of the memory of a hash table.
 */
export class RowShapes {
  /** By the columns that are absent. */
  private readonly templates = new Map<string, Resource>();
  private readonly usesTemplates: boolean;

  constructor(
    private readonly columns: readonly string[],
    private readonly className: string,
  ) {
    this.usesTemplates = columns.length > FEW_COLUMNS && columns.length < MANY_COLUMNS;
  }

  resource(id: string, cells: readonly (Value | undefined)[]): Resource {
    const { columns } = this;
    const template = this.usesTemplates ? this.templateFor(cells) : undefined;
    const resource: Resource = template ? { ...template } : { "@id": id, [IS_A]: this.className };
    resource["@id"] = id;
    for (let i = 0; i < columns.length; i++) {
      const value = cells[i];
      if (value !== undefined) put(resource, columns[i], value);
    }
    return resource;
  }

  private templateFor(cells: readonly (Value | undefined)[]): Resource | undefined {
    let absent = "";
    for (let i = 0; i < cells.length; i++) if (cells[i] === undefined) absent += String.fromCharCode(i);
    let template = this.templates.get(absent);
    if (template === undefined && this.templates.size < MAX_TEMPLATES) {
      const present = this.columns.filter((_, i) => cells[i] !== undefined).map((name) => [name, null]);
      // Only JSON.parse makes an object with room inside it for all its keys.
      const keys = JSON.stringify({ "@id": "", [IS_A]: this.className, ...Object.fromEntries(present) });
      template = JSON.parse(keys);
      if (template) this.templates.set(absent, template);
    }
    return template;
  }
}
