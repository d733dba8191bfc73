// The script of every worker: it runs one Go program and relays messages. wasm/bridge is the other end.
// The build turns it into a string, so that it can start from a Blob on any origin.

import "driftfield:go-runtime";
import { buffersOf } from "./wire.js";

/**
 * @typedef {import("./wire.js").Message} Message
 * @typedef {{code: string, message: string, reason: string}} Failure
 * @typedef {{type: "start", module: WebAssembly.Module, peers: number, port?: MessagePort}
 *   | {type: "call", op: string, message: Message}} ToWorker
 * @typedef {{type: "result" | "progress", message: Message} | {type: "died", text: string}
 *   | ({type: "error"} & Failure) | {type: "peers", ports: MessagePort[]} | {type: "needs-hdf5", message: Message}} FromWorker
 */

const scope = /** @type {any} */ (globalThis);
/** In Node, platform.js puts the port here. */
const parent = scope.driftfieldParent ?? scope;

/** @type {(message: FromWorker, transfer?: Transferable[]) => void} */
const post = (message, transfer = []) => parent.postMessage(message, transfer);

let peerCount = 0;
/** @type {Message} The request that is being answered. */
let request;

/** @type {typeof post} */
function answer(message, transfer) {
  program.hdf5?.closeAll();
  request = { json: "", arrays: [] };
  post(message, transfer);
}

/** Go calls these, and adds `call` and `share`. It finds `hdf5` here too, if hdf5.js ran ahead of this script. */
const program = (scope.driftfieldWorker = /** @type {any} */ ({
  resolve: (/** @type {Message} */ message) => answer({ type: "result", message }, buffersOf(message)),
  /** @param {Failure} failure */
  reject(failure) {
    if (failure.code === "needs-hdf5") answer({ type: "needs-hdf5", message: request }, buffersOf(request));
    else answer({ type: "error", ...failure });
  },
  report: (/** @type {Message} */ message) => post({ type: "progress", message }, buffersOf(message)),
  startPeers() {
    const channels = Array.from({ length: peerCount }, () => new MessageChannel());
    const ports = channels.map((channel) => channel.port2);
    post({ type: "peers", ports }, ports);
    return channels.map((channel) => channel.port1);
  },
}));

/** @param {unknown} cause */
function die(cause) {
  post({ type: "died", text: cause instanceof Error ? cause.message : String(cause) });
}

/** @param {WebAssembly.Module} module */
async function runGo(module) {
  let output = "";
  scope.fs.writeSync = (/** @type {number} */ _file, /** @type {Uint8Array} */ bytes) => {
    output = (output + new TextDecoder().decode(bytes)).slice(0, 2000);
    return bytes.length;
  };
  const go = new scope.Go();
  // Go prints the cause of a crash first, and then its stacks.
  go.exit = () => die(output.trim().split("\n")[0] || "the program ended");
  go.run(await WebAssembly.instantiate(module, go.importObject)).catch(die);
}

/** @param {MessagePort} port */
function servePeer(port) {
  /** @param {Uint8Array<ArrayBuffer> | Failure} answer */
  const reply = (answer) => port.postMessage(answer, "code" in answer ? [] : [answer.buffer]);
  port.onmessage = ({ data }) => program.share(data, reply);
}

/** @param {ToWorker} order */
async function obey(order) {
  if (order.type === "call") return program.call(order.op, (request = order.message));
  peerCount = order.peers;
  program.hdf5 = await scope.driftfieldHdf5;
  await runGo(order.module);
  if (order.port) servePeer(order.port);
}

let last = Promise.resolve();
parent.addEventListener("message", (/** @type {MessageEvent<ToWorker>} */ { data }) => {
  last = last.then(() => obey(data)).catch(die);
});
