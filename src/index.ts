export type { SourceMap } from "../codegen/js/print.js";
export * from "../runtime/index.js";
export { type CheckOptions, check, type SourceOptions } from "./analyse.js";
export { type CompileOptions, compile, type Emitted, emit, explain, profile } from "./compile.js";
export { type DiagnosticOptions, formatDiagnostic } from "./diagnostics/render.js";
export { interpret } from "./interpret/index.js";
export type { Optimisation } from "./plan/index.js";
