// The public API, built as dist/driftfield.js. Its types are in driftfield.d.ts.

import { connect } from "./client.js";
import { failure } from "./failure.js";
import { PUBLIC_OPERATIONS, version } from "./operations.js";

export { version };

/** @type {typeof import("./driftfield.js").load} */
export async function load(options) {
  const client = connect(options);

  /** @param {typeof PUBLIC_OPERATIONS[number]} op */
  const operation = (op) => async (/** @type {any} */ request = {}) => {
    if (request != null && (typeof request !== "object" || Array.isArray(request) || ArrayBuffer.isView(request))) {
      throw failure("bad-option", `${op} takes one object of options, as in ${op}({ … })`);
    }
    const { signal, onProgress, ...args } = request ?? {};
    return client.call(op, args, { signal, onProgress });
  };

  // A first call makes load itself fail where the engine cannot run.
  await client.call("families");
  const calls = Object.fromEntries(PUBLIC_OPERATIONS.map((op) => [op, operation(op)]));
  return /** @type {import("./driftfield.js").Driftfield} */ ({ ...calls, version, close: client.close });
}
