import { CHECK_RULES } from "./rules/checks.js";
import { CLICKHOUSE_RULES } from "./rules/clickhouse.js";
import { INSTITUTION_RULES } from "./rules/institutions.js";
import { LOAD_RULES } from "./rules/load.js";
import { RUNNING_RULES } from "./rules/running.js";
import { SIMILARITY_RULES } from "./rules/similarity.js";
import { SYNTAX_RULES } from "./rules/syntax.js";
import { WARNING_RULES } from "./rules/warnings.js";

interface RuleEntry {
  readonly meaning: string;
  /** The way out, for a diagnostic that brings no better one. */
  readonly help: string;
}

/** The catalogue of errors and warnings. The runtime imports only its keys' type, so bundles do not carry it. */
export const RULES = {
  ...SYNTAX_RULES,
  ...WARNING_RULES,
  ...CHECK_RULES,
  ...INSTITUTION_RULES,
  ...SIMILARITY_RULES,
  ...RUNNING_RULES,
  ...LOAD_RULES,
  ...CLICKHOUSE_RULES,
} satisfies Record<string, RuleEntry>;

export type Rule = keyof typeof RULES;
