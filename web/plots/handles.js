/** Points on a plot that can be dragged, or moved with the arrow keys. */

import { h, scaleOf } from "../ui/dom.js";
import { towardEdge } from "./frame.js";
import { arrowKeys } from "./readout.js";

/**
 * @typedef {object} Grip
 * @property {string} label Names it and gives its value.
 * @property {string} [hint] Its tooltip.
 * @property {"diamond"} [look]
 * @property {number[]} at In data units.
 * @property {(to: number[]) => void} move
 * @property {{centre: number[], direction: number[]}} [orbit] Marks a lesser grip, which is drawn
 *   clear of the centre, in the given direction, so that both can always be reached. A thread joins it to its true place.
 */

/** How many pixels a lesser grip keeps from its centre. */
const clearance = 26;

/**
 * @param {HTMLElement} stage
 * @param {() => Grip[]} grips Those of the latest state.
 */
export function createHandles(stage, grips) {
  /** @type {import("./frame.js").Frame} */
  let frame;
  /** @type {HTMLButtonElement[]} */
  const buttons = [];
  const spoken = h("span", { class: "visually-hidden", role: "status" });
  stage.append(spoken);

  const toPixels = (/** @type {number[]} */ [x, y]) => frame.at(x, y);

  /** @param {number[]} point */
  function within([x, y]) {
    const { box } = frame;
    return [Math.max(box.x, Math.min(box.x + box.width, x)), Math.max(box.y, Math.min(box.y + box.height, y))];
  }

  /**
   * Where a grip is. One that has left the plot waits where its line from the middle crosses the edge.
   * @param {Grip} grip
   */
  function inSight({ at }) {
    const { box } = frame;
    return towardEdge(box, [box.x + box.width / 2, box.y + box.height / 2], toPixels(at));
  }

  /** @param {Grip} grip */
  function isBeyond(grip) {
    const [[x, y], [shownX, shownY]] = [toPixels(grip.at), inSight(grip)];
    return Math.hypot(x - shownX, y - shownY) > 2;
  }

  /**
   * @param {Grip} grip
   * @param {number[]} pixel
   */
  function moveTo(grip, [x, y]) {
    grip.move([frame.x.invert(x), frame.y.invert(y)]);
  }

  /** @param {number} index */
  function makeButton(index) {
    const button = h("button", { type: "button" });
    button.addEventListener("pointerdown", (start) => {
      const [grip, scale] = [grips()[index], scaleOf(stage)];
      const [x, y] = inSight(grip);
      button.setPointerCapture(start.pointerId);
      button.onpointermove = ({ pageX, pageY }) => {
        const [dx, dy] = [(pageX - start.pageX) / scale, (pageY - start.pageY) / scale];
        if (dx || dy || !isBeyond(grip)) moveTo(grip, within([x + dx, y + dy]));
      };
      button.onpointerup = button.onpointercancel = () => (button.onpointermove = null);
    });
    // Chromium would take a quick drag for a fling, and ignore the next tap.
    button.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    button.addEventListener("keydown", (event) => {
      const direction = arrowKeys[event.key];
      if (!direction) return;
      event.preventDefault();
      const stride = frame.box.width / (event.shiftKey ? 12 : 60);
      const grip = grips()[index];
      const to = toPixels(grip.at).map((pixel, i) => pixel + direction[i] * stride);
      moveTo(grip, isBeyond(grip) ? to : within(to));
      spoken.textContent = grips()[index].label;
    });
    stage.append(button);
    return button;
  }

  /** @param {Grip} grip */
  function position(grip) {
    const { orbit } = grip;
    const [x, y] = inSight(grip);
    if (!orbit) return [x, y];
    const [centreX, centreY] = toPixels(orbit.centre);
    const distance = Math.max(clearance, Math.hypot(x - centreX, y - centreY));
    return within([centreX + distance * orbit.direction[0], centreY - distance * orbit.direction[1]]);
  }

  return {
    /** @param {import("./frame.js").Frame} onto */
    place(onto) {
      frame = onto;
      const all = grips();
      for (const spare of buttons.splice(all.length)) spare.remove();
      all.forEach((grip, i) => {
        const button = (buttons[i] ??= makeButton(i));
        const [[x, y], [trueX, trueY], beyond] = [position(grip), inSight(grip), isBeyond(grip)];
        button.className = `handle ${grip.look ?? (grip.orbit ? "" : "main")} ${beyond ? "beyond" : ""}`;
        button.hidden = beyond && Boolean(grip.orbit);
        button.title = beyond ? "This lies beyond the edge. Zoom out, or drag it back in" : (grip.hint ?? "");
        button.style.setProperty("--thread", `${Math.hypot(trueX - x, trueY - y)}px`);
        button.style.setProperty("--heading", `${Math.atan2(trueY - y, trueX - x)}rad`);
        button.ariaLabel = `${grip.label}. Drag, or use the arrow keys`;
        button.style.translate = `${x}px ${y}px`;
      });
    },
  };
}
