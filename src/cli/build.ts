// The work of `eigenql compile`: writes or checks the outputs of each query.
import { join, resolve } from "node:path";
import { emitFile } from "../files/emit.js";
import { wrongFile } from "../files/faults.js";
import { readQuery } from "../files/query.js";
import { isQueryName } from "../files/query-names.js";
import type { Layer } from "../index.js";
import { type Artifact, moduleArtifacts, stateOf, typesArtifact, writeAtomically } from "./artifacts.js";
import { findOrphans } from "./orphans.js";
import { findQueries, type ProjectOptions, type QueryFile } from "./query-files.js";
import { diagnosticsOf, report } from "./report.js";
import { counted, say } from "./terminal.js";

export interface BuildOptions extends ProjectOptions {
  readonly outDir?: string;
  readonly typesOnly?: boolean;
  readonly check?: boolean;
}

/** One pass of `eigenql compile` over its files. */
class Build {
  failed = 0;
  outdated = 0;
  /** Which query each output belongs to. */
  private readonly owners = new Map<string, string>();

  constructor(
    private readonly schema: Layer | undefined,
    private readonly options: BuildOptions,
  ) {}

  async add(file: QueryFile): Promise<void> {
    const filename = file.path;
    let source: string | undefined;
    try {
      const stem = this.claimStem(file);
      source = await readQuery(filename);
      const emitted = emitFile(filename, source, this.schema);
      report(emitted.warnings, { filename, source });
      if (this.options.typesOnly) await this.update(typesArtifact(stem, emitted));
      else for (const artifact of moduleArtifacts(stem, filename, emitted)) await this.update(artifact);
    } catch (error) {
      report(diagnosticsOf(error), { filename, source });
      this.failed++;
    }
  }

  /** The path that the names of a query's outputs start with. */
  private claimStem({ path, name }: QueryFile): string {
    if (!isQueryName(name)) throw wrongFile(path, "This is neither a .eql file nor a folder.", "Check the path.");
    const stem = this.options.outDir === undefined ? path : join(this.options.outDir, name);
    const owner = this.owners.get(resolve(stem));
    if (owner !== undefined) {
      throw wrongFile(path, `Its output would replace that of ${owner}.`, "Name a folder that holds them both.");
    }
    this.owners.set(resolve(stem), path);
    return stem;
  }

  /** Leaves a fresh file alone, so that it sets off no other tool's watcher. */
  private async update(artifact: Artifact): Promise<void> {
    const state = await stateOf(artifact);
    if (state === "fresh") return;
    if (this.options.check) say(`${state}: ${artifact.path}`);
    else await writeAtomically(artifact);
    this.outdated++;
  }
}

/** Compiles every query, going on past the bad ones. Returns whether all is well. */
export async function build(
  paths: readonly string[],
  schema: Layer | undefined,
  options: BuildOptions,
): Promise<boolean> {
  const { files, faults } = await findQueries(paths);
  report(faults);
  const pass = new Build(schema, options);
  for (const file of files) await pass.add(file);
  const orphans = await findOrphans(paths, options.outDir);
  for (const path of orphans) say(`${options.check ? "orphaned" : "warning"}: ${path} has no query; delete it`);
  if (options.check) pass.outdated += orphans.length;
  const outputs = `${counted(pass.outdated, "output")} ${options.check ? "out of date" : "written"}`;
  say(`Compiled ${files.length - pass.failed} of ${counted(files.length, "file")}: ${outputs}.`);
  return faults.length === 0 && pass.failed === 0 && !(options.check && pass.outdated > 0);
}
