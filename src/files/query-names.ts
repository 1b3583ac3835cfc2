/** A query file's extension: ours, or the kernel's. */
export const QUERY_EXTENSIONS = [".eql", ".eigenql"] as const;

/** Matches the extension at the end of a query file's name. */
export const QUERY_FILE = /\.(?:eql|eigenql)$/;

export const isQueryName = (name: string): boolean => QUERY_FILE.test(name);

/** Whether this is the name that `eigenql compile` gives a module. */
export const isModuleName = (name: string): boolean => name.endsWith(".js") && isQueryName(name.slice(0, -3));
