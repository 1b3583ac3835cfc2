export const MAX_QUERY_BYTES = 4 * 2 ** 20;
export const MAX_QUERY_NESTING = 100;
export const MAX_PATTERNS = 200;
export const MAX_RULES = 2000;
export const MAX_RELATION_COLUMNS = 32;
export const MAX_REPORTS_PER_RULE = 10_000;
export const MAX_DATA_NESTING = 256;
export const DEFAULT_MAX_ROWS = 10_000_000;
export const DEFAULT_MAX_FACTS = 200_000_000;
/** V8's limit on the entries of a Map. */
export const MAX_RESOURCES = 2 ** 24;
