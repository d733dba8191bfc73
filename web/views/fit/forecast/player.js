/** Play, pause and scrub for a film. It rests while off screen, and starts by itself only where motion is welcome. */

import { h } from "../../../ui/dom.js";
import { playButton } from "../../../ui/play-button.js";
import { watchNear } from "../../../ui/schedule.js";

const frameMilliseconds = 140;
/** The frames for which the last one stays before the film starts again. */
const rest = 8;

/**
 * @param {Element} screen What must be in view for the film to run.
 * @param {string} name Of its slider.
 * @param {(frame: number) => void} onFrame
 */
export function createPlayer(screen, name, onFrame) {
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let [near, timer] = [false, 0];
  /** @type {string[]} */
  let labels = [];
  const label = h("output", { "aria-live": "off" });
  const slider = h("input", { type: "range", min: 0, max: 0, value: 0, "aria-label": name, oninput: () => play(false) });
  const toggle = playButton(() => play(!playing));

  function show() {
    const frame = slider.valueAsNumber;
    slider.ariaValueText = label.textContent = labels[frame] ?? "";
    onFrame(frame);
    wait();
  }

  function wait() {
    clearTimeout(timer);
    if (!playing || !near || labels.length < 2) return;
    const next = (slider.valueAsNumber + 1) % labels.length;
    timer = window.setTimeout(() => {
      slider.valueAsNumber = next;
      show();
    }, frameMilliseconds * (next ? 1 : rest));
  }

  /** @param {boolean} on */
  function play(on) {
    playing = on;
    toggle.set(on);
    show();
  }

  const stopWatching = watchNear(screen, 0, (isNear) => {
    near = isNear;
    wait();
  });
  return {
    element: h("div", { class: "player" }, toggle.element, h("div", { class: "slider" }, slider), label),
    /**
     * @param {string[]} frames What to call each.
     * @param {number} still The frame to show while paused, if the film has changed its length.
     */
    load(frames, still) {
      const isNew = frames.length !== labels.length;
      [labels, slider.max] = [frames, String(frames.length - 1)];
      if (isNew) slider.valueAsNumber = playing ? 0 : still;
      play(playing);
    },
    destroy() {
      near = false;
      stopWatching();
      clearTimeout(timer);
    },
  };
}
