import { type EigenQLError, failure, type Span } from "../../runtime/errors.js";

/** `what` is the message's subject, and `why` a sentence. */
export const notSupported = (what: string, why: string, at?: Span): EigenQLError =>
  failure("evaluation", "not_supported", `${what} cannot run on ClickHouse. ${why}`, at);

export const wrongArgument = (message: string, help?: string): EigenQLError =>
  failure("evaluation", "invalid_argument", message, undefined, help);
