import { coded, failure } from "./failure.js";
import { startThread } from "./platform.js";
import { buffersOf, unpack } from "./wire.js";

/**
 * @typedef {import("./platform.js").Thread} Thread
 * @typedef {import("./wire.js").Message} Message
 * @typedef {import("./driftfield.js").Control} Control
 * @typedef {object} Job
 * @property {string} op
 * @property {Message} message
 * @property {(result: any) => void} resolve
 * @property {(error: unknown) => void} reject
 * @property {Control["onProgress"]} onProgress
 * @property {boolean} [needsHdf5]
 * @property {{data?: unknown}} [best] The answer so far, of an operation that reports one.
 */

/** A queue of calls that one worker answers in turn, helped by its peers. Workers start when needed. */
export class Lane {
  /** @type {Job[]} */ #queue = [];
  /** @type {Job | undefined} */ #running;
  /** @type {Thread[]} The first takes the calls; the rest are its peers. */ #threads = [];
  /** @type {WebAssembly.Module | undefined} */ #module;
  /** @type {string | undefined} What its workers run first, once a call has needed it. */ #prelude;
  #settings;

  /**
   * @param {object} settings
   * @param {() => Promise<WebAssembly.Module>} settings.compile
   * @param {() => Promise<string>} settings.hdf5Script
   * @param {number} [settings.peers] How many more workers the first may start.
   * @param {boolean} [settings.interruptible] Whether cancelling a running call ends the workers.
   *   Otherwise the call runs on and its result is dropped.
   */
  constructor({ compile, hdf5Script, peers = 0, interruptible = false }) {
    this.#settings = { compile, hdf5Script, peers, interruptible };
  }

  /**
   * @param {string} op
   * @param {Message} message
   * @param {Control} options
   * @returns {Promise<any>}
   */
  call(op, message, { signal, onProgress }) {
    if (signal?.aborted) return Promise.reject(cancellation(op, signal));
    /** @type {Job} */
    let job;
    const result = new Promise((resolve, reject) => {
      job = { op, message, resolve, reject: (error) => reject(withBest(error, job)), onProgress };
      this.#queue.push(job);
    });
    const cancel = () => this.#cancel(job, cancellation(op, signal));
    signal?.addEventListener("abort", cancel);
    this.#advance();
    return result.finally(() => signal?.removeEventListener("abort", cancel));
  }

  /** @param {Error} error Rejects every call that has no answer yet. */
  close(error) {
    for (const job of this.#queue.splice(0)) job.reject(error);
    this.#abandon(error);
  }

  async #advance() {
    if (this.#running || this.#queue.length === 0) return;
    const job = (this.#running = this.#queue.splice(0, 1)[0]);
    try {
      this.#module ??= await this.#settings.compile();
      if (job.needsHdf5) this.#prelude = await this.#settings.hdf5Script();
      if (this.#running !== job) return;
      const worker = this.#threads[0] ?? this.#start();
      worker.setBusy(true);
      worker.post({ type: "call", op: job.op, message: job.message }, buffersOf(job.message));
    } catch (error) {
      if (this.#running === job) this.#abandon(coded(error, "worker-stopped"));
    }
  }

  /** @param {MessagePort} [port] A peer's line to the first worker. */
  #start(port) {
    const thread = startThread((message) => this.#hear(message), this.#prelude);
    this.#threads.push(thread);
    const module = /** @type {WebAssembly.Module} */ (this.#module);
    thread.post({ type: "start", module, peers: port ? 0 : this.#settings.peers, port }, port ? [port] : []);
    return thread;
  }

  /** @param {import("./worker.js").FromWorker} message */
  #hear(message) {
    const job = this.#running;
    switch (message.type) {
      case "result":
        job?.resolve(unpack(message.message));
        return this.#next();
      case "error":
        job?.reject(failure(message.code, message.message, { reason: message.reason }));
        return this.#next();
      case "needs-hdf5":
        for (const thread of this.#threads.splice(0)) thread.stop();
        if (job) this.#queue.unshift(Object.assign(job, { message: message.message, needsHdf5: true }));
        return this.#next();
      case "died":
        return this.#abandon(death(job?.op, message.text));
    }
    try {
      if (message.type === "peers") message.ports.forEach((port) => this.#start(port));
      else if (job) report(job, unpack(message.message));
    } catch (error) {
      this.#abandon(coded(error, message.type === "peers" ? "worker-stopped" : "listener-failed"));
    }
  }

  /**
   * @param {Job} job
   * @param {Error} error
   */
  #cancel(job, error) {
    this.#queue = this.#queue.filter((other) => other !== job);
    job.onProgress = undefined;
    job.reject(error);
    if (job === this.#running && this.#settings.interruptible) this.#abandon(error);
  }

  /** @param {unknown} error Fails the running call. The calls behind it get new workers. */
  #abandon(error) {
    for (const thread of this.#threads.splice(0)) thread.stop();
    this.#running?.reject(error);
    this.#next();
  }

  #next() {
    this.#running = undefined;
    this.#threads[0]?.setBusy(false);
    this.#advance();
  }
}

/**
 * Passes progress on. The engine sends the data of an answer so far only when they have changed.
 * @param {Job} job
 * @param {any} progress
 */
function report(job, progress) {
  if (progress.best) job.best = Object.assign(progress.best, { data: progress.best.data ?? job.best?.data });
  job.onProgress?.(progress);
}

/**
 * Lets the answer so far outlive a call that is cancelled or fails.
 * @param {unknown} error Other calls may be rejected with the same one, so it is copied.
 * @param {Job} job
 */
function withBest(error, { best }) {
  if (!best || !(error instanceof Error)) return error;
  const { name, message, stack, cause } = error;
  return Object.assign(new Error(message, { cause }), error, { name, stack, best });
}

/**
 * @param {string} op
 * @param {AbortSignal | undefined} signal
 */
function cancellation(op, signal) {
  return Object.assign(failure("cancelled", `${op} was cancelled`, { cause: signal?.reason }), { name: "AbortError" });
}

/**
 * @param {string | undefined} op
 * @param {string} cause
 */
function death(op, cause) {
  const cure = "try again, and if memory ran out, use fewer observations or neighbours, or the command line";
  return failure("worker-stopped", `a worker stopped during ${op} (${cause}): ${cure}`);
}
