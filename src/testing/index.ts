export { assertEnginesAgree, type CompareOptions, type Comparison, compareEngines } from "./compare/engines.js";
export { type Trial, type TrialOptions, trialsFor } from "./fit/trials.js";
export { generatedHost } from "./generate/host.js";
export { type LayerSizes, layers } from "./generate/layers.js";
export { type GeneratedProgram, type ProgramKinds, programs } from "./generate/programs.js";
export { shrinkLayer } from "./shrink.js";
