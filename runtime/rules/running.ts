export const RUNNING_RULES = {
  limit_exceeded: {
    meaning: "A query, its data or its run is past a limit.",
    help: "Make it smaller, or raise the limit if it is `maxRows`, `maxFacts` or `timeoutMs`.",
  },
  type_mismatch: {
    meaning: "An operand has the wrong type.",
    help: "Filter such values out in `WHERE`, where a failure only drops the binding.",
  },
  division_by_zero: { meaning: "A divisor is zero.", help: "Filter zero divisors out in `WHERE`." },
  arithmetic_overflow: {
    meaning: "A result is not a finite number.",
    help: "Filter such values out in `WHERE`, or scale them down.",
  },
  several_values: {
    meaning: "A subquery in parentheses gives more than one value.",
    help: "Aggregate them, keep one with `ORDER BY … LIMIT 1`, or take them all with `[MATCH … RETURN …]`.",
  },
  invalid_date: {
    meaning: "A string is not a real date or timestamp.",
    help: "Write `YYYY-MM-DD` for `DATE`, and `YYYY-MM-DDThh:mm:ssZ` for `TIMESTAMP`.",
  },
  invalid_regex: {
    meaning: "A string is not a JavaScript regular expression, or the pattern of `MATCHES` is not a literal.",
    help: 'Escape its special characters with two backslashes, as in `"\\\\("`.',
  },
  missing_parameter: {
    meaning: "A parameter has no value.",
    help: "Pass it in the call's second argument, or with `--param NAME=VALUE`. `null` is no value. To make it optional, test `EXISTS($name)` or write `COALESCE($name, default)`.",
  },
  invalid_parameter: {
    meaning: "A parameter's value does not fit its use.",
    help: "Pass a JSON value: a whole number for a count, a string after `~`.",
  },
  invalid_argument: {
    meaning: "A function was called with an argument or option that it does not take.",
    help: "See the API page for what it takes.",
  },
  async_required: {
    meaning: "The caller's code returned a promise in a plain call.",
    help: "Run the query with `await query.async(…)`.",
  },
  aborted: { meaning: "The caller's `signal` stopped the run.", help: "The error's `cause` is the signal's reason." },
  eval_forbidden: {
    meaning: "This environment forbids making code from strings.",
    help: "Precompile the query with `eigenql compile`, or use `interpret()`.",
  },
  format_not_applicable: {
    meaning: "A result cannot be written in the format or view that was asked for.",
    help: "Pick another format or view, or return the columns that this one needs.",
  },
};
