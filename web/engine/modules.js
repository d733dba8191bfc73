// Downloads and compiles each WebAssembly file once, however many engines and workers use it.

import { failure } from "./failure.js";
import { distFile, gunzipped, prepareThreads } from "./platform.js";

/** @import { DownloadListener } from "./platform.js" */

/** Each address is spelled out, so that a user's bundler finds the file and takes it along. */
const ADDRESSES = /** @type {Record<string, URL>} */ ({
  "driftfield.wasm": new URL("./driftfield.wasm", import.meta.url),
  "predict.wasm": new URL("./predict.wasm", import.meta.url),
  "fit.wasm": new URL("./fit.wasm", import.meta.url),
  "data.wasm": new URL("./data.wasm", import.meta.url),
});

const HDF5_ADDRESS = new URL("./hdf5.pack", import.meta.url);

/** The smallest module with a SIMD type: (module (type (func (result v128)))). */
const SIMD_PROBE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123);

/** @type {Map<string, {module: Promise<WebAssembly.Module>, listeners: Set<DownloadListener>}>} */
const loads = new Map();

/**
 * @param {string} file
 * @param {DownloadListener} [onDownload]
 * @returns {Promise<WebAssembly.Module>}
 */
export function compiled(file, onDownload) {
  const load = loads.get(file) ?? begin(file);
  if (onDownload) load.listeners.add(onDownload);
  return load.module.finally(() => load.listeners.clear());
}

/** @type {Promise<string> | undefined} */
let hdf5;

/** The script that lets a worker open NetCDF-4. It is kept gzipped, since few servers would compress it. */
export function hdf5Script() {
  hdf5 ??= distFile("hdf5.pack", { url: HDF5_ADDRESS }).then((packed) => gunzipped(packed).text());
  hdf5.catch(() => (hdf5 = undefined));
  return hdf5;
}

/** @param {string} file */
function begin(file) {
  /** @type {Set<DownloadListener>} */
  const listeners = new Set();
  const module = compile(file, (progress) => {
    for (const listener of listeners) listener(progress);
  });
  // A download that failed is tried again by the next call.
  module.catch(() => loads.delete(file));
  const load = { module, listeners };
  loads.set(file, load);
  return load;
}

/**
 * Compiles from bytes, which works whatever MIME type the server gives.
 * @param {string} file
 * @param {DownloadListener} onDownload
 */
async function compile(file, onDownload) {
  const url = ADDRESSES[file];
  if (!globalThis.WebAssembly?.validate(SIMD_PROBE)) {
    throw failure(
      "unsupported",
      "this browser cannot run Driftfield, which needs WebAssembly with SIMD: " +
        "use Chrome or Edge 111, Firefox 115, Safari 16.4 or a later one, with WebAssembly turned on",
    );
  }
  const [bytes] = await Promise.all([distFile(file, { url, onDownload }), prepareThreads()]);
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    throw failure(
      "load-failed",
      `could not compile ${url}: the file is damaged, or the page's policy lacks 'wasm-unsafe-eval' ` +
        `(${/** @type {Error} */ (cause).message})`,
      { cause },
    );
  }
}
