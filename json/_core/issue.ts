// Errors that are collected instead of thrown, as by `validate` and `onError`.
// Input can hold one in every few bytes, so each must be cheap.

import { faultIn, type FaultOptions, JsonError } from "../json_error.ts";
import {
  type Fault,
  messageFor,
  optionsFor,
  type Place,
  placeIn,
} from "./fault.ts";

/** Makes the error for a fault in what is being read. */
export type ErrorMaker = (fault: Fault, place: Place) => JsonError;

/**
 * How many issues of a call are worded at once. `structuredClone` and
 * `postMessage` copy only a message that is plain data, so a list of a length
 * that anyone would show has such messages.
 */
export const WORDED_ISSUES = 1000;

const MESSAGE_ON_DEMAND: PropertyDescriptor = {
  configurable: true,
  get(this: JsonError): string {
    return messageFor(faultIn(this), placeIn(this));
  },
  set(this: JsonError, value: unknown): void {
    Object.defineProperty(this, "message", { value, writable: true });
  },
};

/**
 * An error maker for the issues of one call. They have no stack trace, and after
 * the first `WORDED_ISSUES`, a fault's `detail` is read only when the message is.
 */
export function issueMaker(): ErrorMaker {
  let count = 0;
  return (fault, place) => {
    const options = optionsFor(fault, place);
    if (count++ < WORDED_ISSUES) {
      const message = messageFor(fault, place);
      // Loggers print `stack` in place of the message.
      return Object.defineProperty(withoutTrace(message, options), "stack", {
        value: `JsonError: ${message}`,
        writable: true,
        configurable: true,
      });
    }
    return Object.defineProperty(
      withoutTrace(undefined, options),
      "message",
      MESSAGE_ON_DEMAND,
    );
  };
}

/** Capturing the stack is most of what an error costs. V8 and JavaScriptCore skip it without a limit. */
function withoutTrace(
  message: string | undefined,
  options: FaultOptions,
): JsonError {
  const engine = Error as { stackTraceLimit?: number | undefined };
  const limit = engine.stackTraceLimit;
  // `Reflect.set` fails quietly where the built-ins are frozen.
  const lifted = limit !== undefined &&
    Reflect.set(engine, "stackTraceLimit", undefined);
  try {
    return new JsonError(message!, options);
  } finally {
    if (lifted) engine.stackTraceLimit = limit;
  }
}
