import { findFault } from "../runtime/load/json-faults.js";
import type { Value } from "../runtime/values.js";

/**
 * A parameter as a user types it: JSON if it parses as JSON, else a string.
 * Throws for JSON that `JSON.parse` would read with a loss.
 */
export function parseParameter(text: string, toError: (message: string, help: string) => Error): Value {
  let value: Value;
  try {
    value = JSON.parse(text);
  } catch {
    return text;
  }
  const fault = findFault(text);
  if (fault) throw toError(fault.message, "For a string, put it in double quotes.");
  return value;
}
