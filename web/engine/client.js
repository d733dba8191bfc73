// The way to every operation of the engine. Each runs in the lane that the table of operations gives it.

import { failure } from "./failure.js";
import { Lane } from "./lane.js";
import { compiled, hdf5Script } from "./modules.js";
import { LANE_OF, LANES } from "./operations.js";
import { coreCount } from "./platform.js";
import { pack } from "./wire.js";

export { version } from "./operations.js";

/** @import { Control, OperationName, RequestOf, ResultOf } from "./driftfield.js" */

/**
 * @typedef {object} Client
 * @property {<Op extends OperationName>(op: Op, args?: RequestOf<Op>, options?: Control) => Promise<ResultOf<Op>>} call
 * @property {() => void} close Ends the workers and rejects the calls that are still open.
 */

/** Each worker holds its own copy of the data, so the default pool stops growing here. */
const LARGEST_DEFAULT_POOL = 8;
const LARGEST_POOL = 64;

/**
 * Returns at once; the first call downloads the engine.
 * @param {import("./driftfield.js").LoadOptions} [options]
 * @returns {Client}
 */
export function connect({ workers = Math.min(coreCount(), LARGEST_DEFAULT_POOL), onDownload, ...unknown } = {}) {
  const [stray] = Object.keys(unknown);
  if (stray) throw failure("unknown-option", `unknown option "${stray}": the options are workers, onDownload`);
  if (!Number.isInteger(workers) || workers < 1 || workers > LARGEST_POOL) {
    throw failure("bad-option", `workers must be a whole number from 1 to ${LARGEST_POOL}, not ${workers}`);
  }
  checkListener("onDownload", onDownload);

  const lanes = Object.fromEntries(
    Object.entries(LANES).map(([name, { file, pooled, interruptible }]) => {
      const compile = () => compiled(file, file === LANES.quick.file ? onDownload : undefined);
      return [name, new Lane({ compile, hdf5Script, peers: pooled ? workers - 1 : 0, interruptible })];
    }),
  );
  let closed = false;

  return {
    async call(op, args, { signal, onProgress } = {}) {
      if (closed) throw failure("closed", "this engine is closed: load another");
      if (signal && typeof signal.addEventListener !== "function") throw failure("bad-option", "signal must be an AbortSignal");
      checkListener("onProgress", onProgress);
      // The quick lane refuses an unknown operation by name.
      return lanes[LANE_OF[op] ?? "quick"].call(op, pack(args), { signal, onProgress });
    },
    close() {
      closed = true;
      for (const lane of Object.values(lanes)) lane.close(failure("closed", "the engine was closed before the call ended"));
    },
  };
}

/**
 * @param {string} name
 * @param {unknown} listener
 */
function checkListener(name, listener) {
  if (listener && typeof listener !== "function") throw failure("bad-option", `${name} must be a function`);
}
