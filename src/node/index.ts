// `eigenql/node`: what needs the file system.

export { type DataPath, type FileOptions, type LoadFilesOptions, loadFiles, streamFiles } from "../files/data.js";
export { type SaveOptions, type SaveProgress, saveSnapshot } from "../files/save-snapshot.js";
export { openSnapshot, type SnapshotLayer } from "../files/snapshot.js";
