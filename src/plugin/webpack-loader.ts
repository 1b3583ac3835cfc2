import type { LoaderContext } from "webpack";
import { type Message, QueryLoader } from "./loader.js";

/** One for each schema, so that it is read once for all queries. */
const loaders = new Map<string, QueryLoader>();

/** webpack would print the stack, which is the compiler's and not the user's. */
const toError = ({ message }: Message): Error => Object.assign(new Error(message), { stack: "" });

export default function loadQuery(this: LoaderContext<{ schema: string[] }>): void {
  const done = this.async();
  const { schema } = this.getOptions();
  const key = JSON.stringify(schema);
  const loader = loaders.get(key) ?? new QueryLoader({ schema });
  loaders.set(key, loader);
  for (const file of schema) this.addDependency(file);
  loader.load(this.resourcePath).then((loaded) => {
    if ("error" in loaded) return done(toError(loaded.error));
    for (const warning of loaded.warnings) this.emitWarning(toError(warning));
    done(null, loaded.code, { ...loaded.map, file: this.resourcePath });
  }, done);
}
