import { tickStep } from "d3-array";
import { h } from "./dom.js";
import { formatNumber, parseNumber, roundTo } from "./format.js";
import { errorSlot } from "./notice.js";

/** @typedef {{min: number, max: number, log?: boolean, step?: number}} Range */

/**
 * A slider with a number box. If `onInput` rejects, its message appears under the control
 * and the typed text stays, to be corrected; Escape brings back the value in force.
 * @param {object} options
 * @param {string} options.name The accessible name.
 * @param {import("./dom.js").Child} [options.label] Shown before the slider.
 * @param {Range} options.range The slider's; it stretches to reach a value outside it, for as long as that is needed.
 * @param {(value: number, typed: boolean) => unknown} options.onInput
 */
export function numberControl({ name, label, range, onInput }) {
  let current = NaN;
  let reach = range;
  let sliding = false;
  const problem = errorSlot();
  const slider = h("input", { type: "range", "aria-label": name, oninput: slide, onchange: release });
  const isScrolling = watchFingers(slider);
  const box = h("input", {
    type: "text",
    class: "number",
    inputmode: range.min >= 0 && "decimal",
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": `${name}, as a number`,
    onchange: type,
    onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && show(),
  });

  function slide() {
    if (isScrolling()) return placeSlider(slider, reach, current);
    sliding = true;
    const position = slider.valueAsNumber;
    const value = range.log ? roundTo(10 ** position, 3) : position;
    submit(Math.min(reach.max, Math.max(reach.min, value)), false);
  }

  function release() {
    sliding = false;
    if (reach !== range && holds(range, current)) show();
  }

  function type() {
    [reach, sliding] = [range, false];
    const value = parseNumber(box.value);
    if (Number.isNaN(value)) refuse(`${name} must be a number such as 0.5 or 1200, not “${box.value}”.`);
    else submit(value, true);
  }

  /**
   * @param {number} value
   * @param {boolean} typed
   */
  async function submit(value, typed) {
    try {
      await onInput(value, typed);
      show();
    } catch (error) {
      refuse(error);
    }
  }

  /** @param {unknown} error */
  function refuse(error) {
    problem.show(error);
    box.setAttribute("aria-invalid", "true");
  }

  function show() {
    if (!holds(reach, current) || (!sliding && holds(range, current))) reach = stretch(range, current);
    placeSlider(slider, reach, current);
    const size = Math.abs(current);
    const extreme = size > 0 && (size < 1e-4 || size >= 1e7);
    box.value = extreme ? roundTo(current, 3).toExponential() : String(roundTo(current, size < 1e4 ? 4 : 7));
    box.removeAttribute("aria-invalid");
    problem.clear();
  }

  return {
    element: h("div", { class: "slider" }, label && h("span", {}, label), slider, box, problem.element),
    /** @param {number} value */
    set(value) {
      if (value === current) return;
      current = value;
      show();
    },
  };
}

/** How many pixels a finger must go sideways to be dragging. */
const dragDistance = 6;
/** How many milliseconds after a tap the browser may still act on it. */
const tapEcho = 400;

/**
 * A browser moves a slider to wherever a finger lands, though that finger may be about to scroll the page.
 * @param {HTMLInputElement} slider
 * @returns {() => boolean} Whether the slider's input comes from a finger that has not dragged sideways.
 */
function watchFingers(slider) {
  let [start, doubtUntil] = [{ x: 0, y: 0 }, 0];
  slider.addEventListener("pointerdown", ({ pointerType, screenX, screenY }) => {
    [start, doubtUntil] = [{ x: screenX, y: screenY }, pointerType === "mouse" ? 0 : Infinity];
  });
  slider.addEventListener("pointermove", ({ screenX, screenY }) => {
    if (Math.abs(screenX - start.x) > Math.max(dragDistance, 1.5 * Math.abs(screenY - start.y)) && doubtUntil === Infinity) doubtUntil = 0;
  });
  // A scroll cancels the pointer, but its touch goes on.
  const lift = () => (doubtUntil = Math.min(doubtUntil, performance.now() + tapEcho));
  for (const type of ["pointerup", "touchend", "touchcancel"]) slider.addEventListener(type, lift, { passive: true });
  slider.addEventListener("keydown", () => (doubtUntil = 0));
  return () => performance.now() < doubtUntil;
}

/**
 * @param {Range} range
 * @param {number} value
 */
function holds({ min, max }, value) {
  return value >= min && value <= max;
}

/**
 * @param {Range} range
 * @param {number} value
 * @returns {Range}
 */
function stretch(range, value) {
  if (holds(range, value) || Number.isNaN(value) || (range.log && value <= 0)) return range;
  return { ...range, min: Math.min(range.min, value), max: Math.max(range.max, value) };
}

/**
 * @param {HTMLInputElement} slider
 * @param {Range} range
 * @param {number} value
 */
function placeSlider(slider, range, value) {
  const [min, max, position] = [range.min, range.max, value].map((x) => (range.log ? Math.log10(x) : x));
  const step = range.step ?? tickStep(min, max, 150);
  const [first, last] = [Math.floor(min / step + 1e-9), Math.ceil(max / step - 1e-9)];
  slider.min = String(roundTo(first * step, 12));
  slider.max = String(roundTo(last * step, 12));
  slider.step = String(step);
  slider.value = Number.isFinite(position) ? String(position) : slider.min;
  slider.setAttribute("aria-valuetext", formatNumber(value));
}
