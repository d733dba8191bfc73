// The public API, built as dist/driftfield.js. Its types are in driftfield.d.ts.

import { connect } from "./client.js";

const OPERATIONS = [
  ...["families", "covariance", "read", "prepare"],
  ...["logLikelihood", "fit", "profile", "convergence", "compare"],
  ...["variogram", "asymmetry", "symmetryTest", "residuals"],
  ...["predict", "simulate", "crossValidate"],
];

/** @type {typeof import("./driftfield.js").load} */
export async function load(options) {
  const client = connect(optionsOf("load", options));

  /** @param {string} op */
  const operation = (op) => async (/** @type {unknown} */ request) => {
    const { signal, onProgress, ...args } = optionsOf(op, request);
    return client.call(op, args, { signal, onProgress });
  };

  // A first call makes load itself fail where the engine cannot run.
  await client.call("families");
  return /** @type {any} */ ({ ...Object.fromEntries(OPERATIONS.map((op) => [op, operation(op)])), close: client.close });
}

/**
 * @param {string} call
 * @param {unknown} given
 * @returns {any}
 */
function optionsOf(call, given) {
  if (given != null && (typeof given !== "object" || Array.isArray(given) || ArrayBuffer.isView(given))) {
    throw new Error(`${call} takes one object of options, as in ${call}({ … })`);
  }
  return given ?? {};
}
