// `eigenql/node`: what needs the file system.

export { type DataPath, type FileOptions, type LoadFilesOptions, loadFiles, streamFiles } from "../files/data.js";
