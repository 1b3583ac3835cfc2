// Registers hooks with Node's module loader, on old and new versions of Node.
import Module, { type LoadFnOutput, type LoadHookContext, type ResolveHookContext } from "node:module";
import { fileURLToPath } from "node:url";

/** A hook that passes on what `next` gives, without looking at it, works both synchronously and asynchronously. */
type Hook<Context, Own> = <Next>(
  input: string,
  context: Context,
  next: (input: string, context: Context) => Next,
) => Next | Own;

export type ResolveHook = Hook<ResolveHookContext, never>;
export type LoadHook = Hook<LoadHookContext, LoadFnOutput>;

interface Hooks {
  readonly resolve?: ResolveHook;
  readonly load?: LoadHook;
}

const api: typeof Module & { registerHooks?: (hooks: Hooks) => void } = Module;

/**
 * Customises how Node imports modules. The module at `url` exports the hooks. Node 25 deprecates
 * `register`. Before that it is the safer way, as early versions of `registerHooks` disturb CommonJS modules.
 */
export function addHooks(url: URL): void {
  if (api.registerHooks && Number.parseInt(process.versions.node, 10) >= 25) {
    api.registerHooks(api.createRequire(url)(fileURLToPath(url)));
  } else api.register(url);
}
