// All that differs between a browser and Node: starting a worker, and getting a file.

import { files, workerSource } from "driftfield:build";
import { checksum } from "./checksum.js";
import { failure } from "./failure.js";

/**
 * @typedef {import("./worker.js").ToWorker} ToWorker
 * @typedef {import("./worker.js").FromWorker} FromWorker
 * @typedef {object} Thread
 * @property {(message: ToWorker, transfer?: Transferable[]) => void} post
 * @property {(busy: boolean) => void} setBusy A thread that is not busy lets Node exit.
 * @property {() => void} stop Ends it at once; nothing more is heard from it.
 */

const node = globalThis.process?.versions?.node ? globalThis.process : undefined;

/**
 * One of Node's own modules, got in a way that a user's bundler does not try to follow.
 * Node 21 to 22.2 lack getBuiltinModule.
 * @param {string} name
 */
async function builtIn(name) {
  return node?.getBuiltinModule?.(name) ?? new Function("name", "return import(name)")(name);
}

/** @type {typeof import("node:worker_threads")} */
let nodeThreads;

/** Must have ended before a thread is started. */
export async function prepareThreads() {
  if (node) nodeThreads ??= await builtIn("node:worker_threads");
}

export function coreCount() {
  return node?.getBuiltinModule?.("node:os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2;
}

/**
 * Starts a worker. If it fails or ends by itself, the listener hears "died".
 * @param {(message: FromWorker) => void} listener
 * @param {string} [prelude] A script to run ahead of the worker's own.
 * @returns {Thread}
 */
export function startThread(listener, prelude = "") {
  let stopped = false;
  /** @param {FromWorker} message */
  const hear = (message) => void (stopped || listener(message));
  const thread = node ? startNodeThread(hear, prelude) : startBrowserThread(hear, prelude);
  return {
    ...thread,
    stop() {
      stopped = true;
      thread.stop();
    },
  };
}

/**
 * @param {(message: FromWorker) => void} hear
 * @param {string} prelude
 * @returns {Thread}
 */
function startNodeThread(hear, prelude) {
  const source = `globalThis.driftfieldParent = require("node:worker_threads").parentPort; ${prelude}\n${workerSource}`;
  const worker = new nodeThreads.Worker(source, { eval: true, execArgv: [] });
  worker.on("message", hear);
  worker.on("error", (error) => hear({ type: "died", text: error.message }));
  worker.on("exit", () => hear({ type: "died", text: "its thread ended" }));
  worker.unref();
  return {
    post: (message, transfer) => worker.postMessage(message, /** @type {any} */ (transfer)),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
}

/** @type {Map<string, string>} By prelude. */
const workerAddresses = new Map();

/**
 * A classic worker from a Blob is the one kind that starts on every origin and in sandboxed frames.
 * @param {(message: FromWorker) => void} hear
 * @param {string} prelude
 * @returns {Thread}
 */
function startBrowserThread(hear, prelude) {
  const address = workerAddresses.get(prelude) ?? URL.createObjectURL(new Blob([prelude, "\n", workerSource], { type: "text/javascript" }));
  workerAddresses.set(prelude, address);
  const worker = new Worker(address);
  worker.onmessage = (event) => hear(event.data);
  worker.onmessageerror = () => hear({ type: "died", text: "a message could not be read" });
  worker.onerror = (event) => {
    event.preventDefault();
    hear({ type: "died", text: event.message || "it could not start; a page's policy must allow worker-src blob:" });
  };
  return {
    post: (message, transfer = []) => worker.postMessage(message, transfer),
    setBusy() {},
    stop: () => worker.terminate(),
  };
}

/** @typedef {(progress: {loaded: number, total: number}) => void} DownloadListener */

/**
 * Where a file of the distribution is. In the single HTML file the scheme is "inline:".
 * @param {string} name
 */
export function distAddress(name) {
  return new URL(name, import.meta.url);
}

/**
 * Gets a WebAssembly or example file, and only as it was when this script was built.
 * @param {string} name Its path in the distribution.
 * @param {{url?: URL, onDownload?: DownloadListener}} [options] `url` is for a file that a bundler may have moved.
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function distFile(name, { url = distAddress(name), onDownload } = {}) {
  // Before version 8, Vite's development server moves a package's script and leaves its other files behind.
  if (url.pathname.includes("/node_modules/.vite/deps/")) url = new URL(`../../driftfield/dist/${name}`, url);
  try {
    if (!Object.hasOwn(files, name)) throw new Error("this release has no such file");
    const { size, sum } = files[name];
    const onBytes = (/** @type {number} */ loaded) => onDownload?.({ loaded, total: size });
    if (url.protocol === "inline:") return await readBody(inlined(name), onBytes);
    if (node && url.protocol === "file:") {
      const bytes = await (await builtIn("node:fs/promises")).readFile(url);
      onBytes(bytes.length);
      return bytes;
    }
    // A cache may hold another release's file. The second address belongs to this release alone.
    for (const address of [url, `${url}?v=${sum}`]) {
      const bytes = await readBody(await fetch(address), onBytes);
      if (checksum(bytes) === sum) return bytes;
    }
    throw new Error("the file is damaged, or is from another release: reload the page");
  } catch (cause) {
    throw failure("load-failed", `could not load ${url} (${/** @type {Error} */ (cause).message})`, { cause });
  }
}

/**
 * The single HTML file holds each file gzipped, in base 64.
 * @param {string} name
 */
function inlined(name) {
  const text = atob(document.querySelector(`script[data-file="${name}"]`)?.textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  return gunzipped(packed);
}

/** @param {Uint8Array<ArrayBuffer>} packed */
export function gunzipped(packed) {
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
}

/**
 * @param {Response} response
 * @param {(loaded: number) => void} onBytes
 */
async function readBody(response, onBytes) {
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  let loaded = 0;
  const counter = new TransformStream({
    transform(chunk, controller) {
      onBytes((loaded += chunk.length));
      controller.enqueue(chunk);
    },
  });
  return new Uint8Array(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
}
