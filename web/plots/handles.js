/** Points on a plot that can be dragged, or moved with the arrow keys. */

import { h, scaleOf } from "../ui/dom.js";
import { arrowKeys } from "./readout.js";

/**
 * @typedef {object} Grip
 * @property {string} label Names it and gives its value.
 * @property {string} [hint] Its tooltip.
 * @property {"diamond"} [look]
 * @property {number[]} at In data units.
 * @property {(to: number[]) => void} move
 * @property {{centre: number[], direction: number[]}} [orbit] Marks a lesser grip, which is drawn
 *   clear of the centre, in the given direction, so that both can always be reached.
 */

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
   * @param {Grip} grip
   * @param {number[]} by In pixels.
   */
  function shift(grip, [dx, dy]) {
    const [fromX, fromY] = within(toPixels(grip.at));
    const [x, y] = within([fromX + dx, fromY + dy]);
    grip.move([frame.x.invert(x), frame.y.invert(y)]);
  }

  /** @param {number} index */
  function makeButton(index) {
    const button = h("button", { type: "button" });
    button.addEventListener("pointerdown", (start) => {
      const [grip, scale] = [grips()[index], scaleOf(stage)];
      button.setPointerCapture(start.pointerId);
      button.onpointermove = (event) => shift(grip, [(event.pageX - start.pageX) / scale, (event.pageY - start.pageY) / scale]);
      button.onpointerup = button.onpointercancel = () => (button.onpointermove = null);
    });
    // Chromium would take a quick drag for a fling, and ignore the next tap.
    button.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    button.addEventListener("keydown", (event) => {
      const direction = arrowKeys[event.key];
      if (!direction) return;
      event.preventDefault();
      const stride = frame.box.width / (event.shiftKey ? 12 : 60);
      shift(
        grips()[index],
        direction.map((sign) => sign * stride),
      );
      spoken.textContent = grips()[index].label;
    });
    stage.append(button);
    return button;
  }

  /**
   * @param {Grip} grip
   * @param {number} clearance
   */
  function position({ at, orbit }, clearance) {
    const [x, y] = toPixels(at);
    if (!orbit) return within([x, y]);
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
        const [x, y] = position(grip, 26);
        button.className = `handle ${grip.look ?? (grip.orbit ? "" : "main")}`;
        button.title = grip.hint ?? "";
        button.ariaLabel = `${grip.label}. Drag, or use the arrow keys`;
        button.style.translate = `${x}px ${y}px`;
      });
    },
  };
}
