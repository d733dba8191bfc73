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
  const client = connect(options);

  /** @param {string} op */
  const operation = (op) => async (/** @type {any} */ request = {}) => {
    if (request != null && (typeof request !== "object" || Array.isArray(request) || ArrayBuffer.isView(request))) {
      throw new Error(`${op} takes one object of options, as in ${op}({ … })`);
    }
    const { signal, onProgress, ...args } = request ?? {};
    return client.call(op, args, { signal, onProgress });
  };

  // A first call makes load itself fail where the engine cannot run.
  await client.call("families");
  return /** @type {any} */ ({ ...Object.fromEntries(OPERATIONS.map((op) => [op, operation(op)])), close: client.close });
}
