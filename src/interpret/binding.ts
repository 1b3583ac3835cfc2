import type { Value } from "../../runtime/values.js";
import { compareStrings, type Maybe } from "./values.js";

/** Each bound variable's value, as a linked list. It never changes: to bind a variable is to make a longer list. */
export class Binding {
  static readonly EMPTY = new Binding("", null, undefined);

  private constructor(
    private readonly name: string,
    private readonly value: Value,
    private readonly rest: Binding | undefined,
  ) {}

  get(name: string): Maybe {
    for (let link: Binding = this; link.rest; link = link.rest) if (link.name === name) return link.value;
    return undefined;
  }

  with(name: string, value: Value): Binding {
    return new Binding(name, value, this);
  }

  /** The values, in the order of their variables' names. */
  values(): Value[] {
    const links: Binding[] = [];
    for (let link: Binding = this; link.rest; link = link.rest) links.push(link);
    return links.sort((a, b) => compareStrings(a.name, b.name)).map(({ value }) => value);
  }
}
