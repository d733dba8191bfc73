/** The one engine of a page's figures. It starts with the first of them, and ends with the last. */

import { connect } from "../engine/client.js";
import { withAnySignal } from "../ui/signals.js";
import { servicesFor } from "../views/catalogue.js";

/** @import { Client } from "../engine/client.js" */
/** @import { DownloadListener } from "../engine/platform.js" */
/** @import { AllServices } from "../views/catalogue.js" */

/** @type {{clients: Client[], services?: Promise<AllServices>} | undefined} */
let running;
/** @type {Map<AbortSignal, DownloadListener>} */
const users = new Map();

/**
 * @param {AbortSignal} signal Gives the engine back, and cancels the calls made through it.
 * @param {DownloadListener} onDownload
 * @param {() => void} onLoadFailure Hears of a file that a later call needed and could not get.
 * @returns {Promise<AllServices>}
 */
export async function borrowEngine(signal, onDownload, onLoadFailure) {
  const { clients } = (running ??= {
    clients: [connect({ onDownload: (progress) => users.forEach((hear) => hear(progress)) }), connect({ workers: 1 })],
  });
  const shared = running;
  users.set(signal, onDownload);
  // A figure that is rebuilt borrows again at once, and should find the engine still running.
  signal.addEventListener("abort", () => queueMicrotask(() => giveBack(signal)));
  shared.services ??= servicesFor(clients[0], clients[1]);
  shared.services.catch(() => (shared.services = undefined));
  const services = await shared.services;
  return { ...services, engine: until(signal, clients[0], onLoadFailure), fieldEngine: until(signal, clients[1], onLoadFailure) };
}

/** @param {AbortSignal} signal */
function giveBack(signal) {
  users.delete(signal);
  if (users.size > 0) return;
  for (const client of running?.clients ?? []) client.close();
  running = undefined;
}

/**
 * A client whose calls end with a signal. They then never settle, so that nothing of the figure runs again.
 * @param {AbortSignal} signal
 * @param {Client} client
 * @param {() => void} onLoadFailure
 * @returns {Client}
 */
function until(signal, client, onLoadFailure) {
  return {
    call: (op, args, options = {}) =>
      withAnySignal([signal, options.signal], (either) => client.call(op, args, { ...options, signal: either })).catch((error) => {
        if (error.code === "load-failed" && !signal.aborted) onLoadFailure();
        return signal.aborted ? new Promise(() => {}) : Promise.reject(error);
      }),
    close() {},
  };
}
