import { failure } from "../errors.js";
import { admit, propertyOf, Refusal } from "../load/admit.js";
import type { Value } from "../values.js";
import type { Parameter, ParameterValues } from "./description.js";

function misfit(value: Value, { roles }: Parameter): string | undefined {
  for (const role of roles ?? []) {
    const least = role === "top" ? 1 : 0;
    if (role === "text") {
      if (typeof value !== "string") return "must be a string";
    } else if (typeof value !== "number" || !Number.isInteger(value) || value < least) {
      return `must be a whole number from ${least}`;
    }
  }
  return undefined;
}

function readParameter(parameter: Parameter, given: object | undefined): Value | undefined {
  const { name, at } = parameter;
  const input: unknown = given && (Object.hasOwn(given, name) ? Reflect.get(given, name) : propertyOf(given, name));
  if (typeof input === "string" && parameter.roles === undefined) return input;
  if (input instanceof Refusal) {
    throw failure("evaluation", "missing_parameter", `\`$${name}\` cannot be read from ${input.reason}.`, at);
  }
  const value = admit(input ?? null);
  if (value === null && parameter.optional) return undefined;
  if (value === null) throw failure("evaluation", "missing_parameter", `\`$${name}\` has no value.`, at);
  if (value instanceof Refusal) {
    throw failure("evaluation", value.tooDeep ? "limit_exceeded" : "invalid_parameter", `\`$${name}\` ${value}.`, at);
  }
  const problem = parameter.roles && misfit(value, parameter);
  if (problem) throw failure("evaluation", "invalid_parameter", `\`$${name}\` ${problem}.`, at);
  return value;
}

/** Checked copies of the caller's values, in the order of `parameters`. */
export function readParameters(parameters: readonly Parameter[], given: object | undefined): ParameterValues {
  const values = new Array<Value | undefined>(parameters.length);
  for (let i = 0; i < parameters.length; i++) values[i] = readParameter(parameters[i], given);
  return values;
}
