/** A long call to the engine, with its progress, its Cancel button and its failure. */

import { button, fill, h } from "../../ui/dom.js";
import { focused } from "../../ui/focus.js";
import { formatNumber } from "../../ui/format.js";
import { failure } from "../../ui/notice.js";

/** @typedef {Partial<import("../../engine/driftfield.js").Progress>} Progress */
/** @typedef {{signal: AbortSignal, onProgress: (progress: Progress) => void}} Watch */
/** @typedef {ReturnType<typeof createTask>} Task */

/** @type {Map<AbortController, string>} Fits and likelihoods share one set of workers, so they take turns. */
const queue = new Map();

/** @param {{cancellable?: boolean, queued?: boolean}} [options] A queued task says which other it waits for. */
export function createTask({ cancellable = true, queued = false } = {}) {
  /** @type {AbortController | undefined} */
  let running;
  const cancel = () => running?.abort();
  const stage = h("span", { role: "status" });
  const figures = h("span", { class: "hint" });
  const bar = h("progress", { max: 1 });
  const panel = h(
    "div",
    { class: "task", role: "group", tabindex: -1, hidden: true },
    h("div", {}, h("p", {}, stage, " ", figures), bar),
    cancellable && button("Cancel", cancel),
  );
  panel.addEventListener("keydown", (event) => cancellable && event.key === "Escape" && cancel());
  const outcome = h("div");

  /**
   * The event lets the parts around the task show that it runs.
   * @param {boolean} busy
   */
  function setBusy(busy) {
    panel.hidden = !busy;
    panel.dispatchEvent(new Event("task", { bubbles: true }));
  }

  /**
   * @param {string} label
   * @param {Progress} progress
   */
  function show(label, { stage: step, fraction, secondsLeft, logLikelihood }) {
    const words = step ? `${label}: ${step}` : `${label}…`;
    if (stage.textContent !== words) fill(stage, words);
    const facts = [timeLeft(secondsLeft), logLikelihood !== undefined && `log-likelihood ${formatNumber(logLikelihood, 5)}`];
    fill(figures, facts.filter(Boolean).join(" · "));
    if (fraction) bar.value = fraction;
    else bar.removeAttribute("value");
  }

  /**
   * Runs some work in place of any that is under way, and leaves its failure to the caller.
   * @template Result
   * @param {string} label Such as "Fitting L-Matérn".
   * @param {(watch: Watch) => Promise<Result>} work
   * @param {(error: unknown, wasCancelled: boolean) => void} [onFailure] Not called for work that was replaced.
   */
  async function attempt(label, work, onFailure) {
    cancel();
    const mine = (running = new AbortController());
    const opener = focused(panel);
    fill(outcome);
    setBusy(true);
    panel.ariaLabel = bar.ariaLabel = label;
    const ahead = queued && [...queue].find(([other]) => !other.signal.aborted)?.[1];
    if (queued) queue.set(mine, label);
    show(label, ahead ? { stage: `waiting for “${ahead}” to end` } : {});
    if (cancellable && opener?.closest(".fit")) panel.focus();
    try {
      return await work({ signal: mine.signal, onProgress: (progress) => show(label, progress) });
    } catch (error) {
      if (running === mine) onFailure?.(error, mine.signal.aborted);
      throw error;
    } finally {
      queue.delete(mine);
      if (running === mine) {
        if (panel.contains(focused(panel))) opener?.focus({ preventScroll: true });
        running = undefined;
        setBusy(false);
      }
    }
  }

  return {
    element: h("div", { class: "task-place" }, panel, outcome),
    cancel,
    clear: () => fill(outcome),
    attempt,
    /**
     * The same, but it never rejects: a failure is shown.
     * @template Result
     * @param {string} label
     * @param {(watch: Watch) => Promise<Result>} work
     * @returns {Promise<Result | undefined>} Nothing if it failed or was cancelled.
     */
    run: (label, work) =>
      attempt(label, work, (error, wasCancelled) => fill(outcome, wasCancelled ? cancelled() : failure(`${label} failed`, error))).catch(
        () => undefined,
      ),
  };
}

/**
 * Words such as "about 20 s left", rounded so that they do not flicker. They are empty for a wait too short to mention.
 * @param {number} [seconds]
 */
export function timeLeft(seconds = 0) {
  if (seconds < 1) return "";
  if (seconds > 55) return `about ${Math.round(seconds / 60)} min left`;
  return `about ${seconds < 10 ? Math.ceil(seconds) : 5 * Math.round(seconds / 5)} s left`;
}

function cancelled() {
  return h("p", { class: "hint", role: "status" }, "Cancelled. Nothing was lost.");
}
