import type { LoaderContext } from "webpack";
import { type Message, type Options, QueryLoader } from "./loader.js";

/** One for each schema, so that it is read once for all queries. */
const loaders = new Map<string, QueryLoader>();

/** webpack would print the stack, which is the compiler's and not the user's. */
const toError = ({ message }: Message): Error => Object.assign(new Error(message), { stack: "" });

export default function loadQuery(this: LoaderContext<Options>): void {
  const done = this.async();
  const options = this.getOptions();
  const key = JSON.stringify(options);
  const loader = loaders.get(key) ?? new QueryLoader(options);
  loaders.set(key, loader);
  Promise.all([loader.schemaFiles(), loader.load(this.resourcePath)]).then(([files, loaded]) => {
    for (const file of files) this.addDependency(file);
    if ("error" in loaded) return done(toError(loaded.error));
    for (const warning of loaded.warnings) this.emitWarning(toError(warning));
    done(null, loaded.code, { ...loaded.map, file: this.resourcePath });
  }, done);
}
