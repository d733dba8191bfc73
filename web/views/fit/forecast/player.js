/** Play, pause and scrub for a film. It rests while off screen, and starts by itself only where motion is welcome. */

import { h } from "../../../ui/dom.js";
import { playButton } from "../../../ui/play-button.js";
import { watchNear } from "../../../ui/schedule.js";

/** The time for which a frame shows, in a smooth film and in one of separate pictures. */
const milliseconds = { smooth: 140, separate: 420 };
/** The milliseconds for which the last frame stays before the film starts again. */
const rest = 1120;

/**
 * @param {Element} screen What must be in view for the film to run.
 * @param {string} name Of its slider.
 * @param {(frame: number) => void} onFrame
 * @param {{waits?: boolean, onPlay?: () => void}} [options] One that `waits` never starts by itself.
 */
export function createPlayer(screen, name, onFrame, { waits = false, onPlay } = {}) {
  let playing = !waits && !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let [near, timer, pace] = [false, 0, milliseconds.smooth];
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
    }, next ? pace : rest);
  }

  /** @param {boolean} on */
  function play(on) {
    playing = on;
    toggle.set(on);
    if (on) onPlay?.();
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
     * @param {boolean} [isJumpy] Whether one frame differs much from the next.
     */
    load(frames, still, isJumpy) {
      pace = isJumpy ? milliseconds.separate : milliseconds.smooth;
      const isNew = frames.length !== labels.length;
      [labels, slider.max] = [frames, String(frames.length - 1)];
      if (isNew) slider.valueAsNumber = playing ? 0 : still;
      play(playing);
    },
    pause: () => playing && play(false),
    destroy() {
      near = false;
      stopWatching();
      clearTimeout(timer);
    },
  };
}
