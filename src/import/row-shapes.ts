import { put, type Resource, type Value } from "../../runtime/values.js";
import { IS_A } from "../../runtime/vocabulary.js";

/** From this many keys on, V8 makes an object a hash table. */
const MANY_COLUMNS = 126;
const MAX_TEMPLATES = 1024;

/**
 * Makes resources out of a table's cells. A row is a copy of a template that has its keys already, so it never grows,
 * and a wide one takes a third of the memory of a hash table.
 */
export class RowShapes {
  /** By the columns that are absent. */
  private readonly templates = new Map<string, Resource>();
  private readonly usesTemplates: boolean;

  constructor(
    private readonly columns: readonly string[],
    private readonly className: string,
  ) {
    this.usesTemplates = columns.length < MANY_COLUMNS;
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
