// The errors that calls are rejected with. docs/api.md lists their codes.

/** @import { DriftfieldError, ErrorCode } from "./driftfield.js" */

/**
 * @param {ErrorCode} code
 * @param {string} message
 * @param {ErrorOptions & {reason?: string}} [details]
 * @returns {DriftfieldError}
 */
export function failure(code, message, { reason = message, ...options } = {}) {
  return Object.assign(new Error(message, options), { code, reason });
}

/**
 * Gives a code to an error that something else threw, unless it has one.
 * @param {unknown} error
 * @param {ErrorCode} code
 */
export function coded(error, code) {
  if (!(error instanceof Error)) return failure(code, String(error), { cause: error });
  // A DOMException's code is a number, and cannot be set.
  if (!("code" in error) && Object.isExtensible(error)) return Object.assign(error, { code, reason: error.message });
  return "code" in error && typeof error.code === "string" ? error : failure(code, error.message, { cause: error });
}
