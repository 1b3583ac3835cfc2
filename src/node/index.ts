// `eigenql/node`: what needs the file system.

export {};
