/** The value under the pointer. The arrow keys can also move it about, and a click or Enter picks where it is. */

import { fill, h } from "../ui/dom.js";

/** @typedef {(at: number[], frame: import("./frame.js").Frame) => void} OnPick Hears of a point within a frame, in pixels. */

/** @type {Record<string, number[] | undefined>} */
export const arrowKeys = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {HTMLCanvasElement} canvas
 * @param {() => import("./scene.js").Panel[]} panels Those now on the canvas.
 * @param {OnPick} [onPick]
 */
export function createReadout(canvas, panels, onPick) {
  const label = h("span", { role: "status" });
  const element = h("div", { class: "readout", hidden: true }, label);
  /** @type {number[] | undefined} */
  let point;

  /** @param {number[]} at */
  function panelAt([x, y]) {
    return panels().find(({ frame: { box } }) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height);
  }

  /** @param {number[]} at */
  function pick(at) {
    const panel = panelAt(at);
    if (panel) onPick?.(at, panel.frame);
  }

  function refresh() {
    const [x, y] = point ?? [NaN, NaN];
    const panel = panelAt([x, y]);
    element.hidden = !panel;
    if (!panel) return;
    fill(label, panel.read(panel.frame.x.invert(x), panel.frame.y.invert(y)));
    element.style.translate = `${x}px ${y}px`;
    const left = Math.max(-x, Math.min(-label.offsetWidth / 2, canvas.clientWidth - x - label.offsetWidth));
    label.style.translate = `${left}px ${y < label.offsetHeight + 20 ? "18px" : "calc(-100% - 16px)"}`;
  }

  /** @param {number[] | undefined} to */
  function move(to) {
    point = to;
    refresh();
  }

  /** @param {PointerEvent} event */
  function follow(event) {
    label.ariaLive = "off";
    move([event.offsetX, event.offsetY]);
  }

  /** @param {KeyboardEvent} event */
  function step(event) {
    if (event.key === "Escape") move(undefined);
    if (event.key === "Enter" && point) pick(point);
    const direction = arrowKeys[event.key];
    const box = panels()[0]?.frame.box;
    if (!direction || !box) return;
    event.preventDefault();
    label.ariaLive = "polite";
    if (!point) return move([box.x + box.width / 2, box.y + box.height / 2]);
    const limits = [canvas.clientWidth, canvas.clientHeight];
    const stride = box.width / (event.shiftKey ? 8 : 40);
    move(point.map((at, i) => Math.max(0, Math.min(limits[i], at + stride * direction[i]))));
  }

  canvas.addEventListener("pointermove", follow);
  canvas.addEventListener("pointerdown", follow);
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && move(undefined));
  canvas.addEventListener("pointercancel", () => move(undefined));
  canvas.addEventListener("blur", () => move(undefined));
  canvas.addEventListener("click", (event) => pick([event.offsetX, event.offsetY]));
  canvas.addEventListener("keydown", step);
  return { element, refresh };
}
