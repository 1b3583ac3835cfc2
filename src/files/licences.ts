import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * The licence notices of the packages in a bundle, for the build. `inputs` are the bundled files, relative to `root`.
 */
export function licencesOf(inputs: readonly string[], root: string): string {
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]));
  const notices = [...folders]
    .filter((folder) => folder !== undefined)
    .map((folder) => {
      const read = (file: string): string => readFileSync(join(root, folder, file), "utf8");
      const { name, version, license } = JSON.parse(read("package.json"));
      const files = readdirSync(join(root, folder)).filter((file) => /^licen[cs]e/i.test(file));
      return [`${name} ${version} (${license})`, ...files.map(read)].join("\n\n");
    });
  return notices.sort().join("\n\n");
}
