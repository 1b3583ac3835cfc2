export type { ConnectOptions } from "./cluster/discovery.js";
export { connect, type Database, type PushOptions } from "./database.js";
export type { Resources } from "./push.js";
export type { RemoteLayer, RemoteQueryOptions } from "./remote-layer.js";
