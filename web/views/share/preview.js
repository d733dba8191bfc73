/** The iframe that Share writes, shown live in a usual column of text and shrunk to the room that there is. */

import { fill, h } from "../../ui/dom.js";
import { usualColumn } from "./size.js";
import { previewName } from "./snippets.js";

/** Choices less than this many milliseconds apart start the figure only once. */
const pause = 250;
/** A figure that would have to shrink further to be so many pixels tall scrolls instead. */
const [tallest, leastScale] = [440, 0.6];

/** @param {(height: number) => void} onShort Hears how tall the figure needs to be, while it is cut short. */
export function createPreview(onShort) {
  const stage = h("div", { class: "share-stage" });
  const element = h("div", { class: "share-preview" }, stage);
  /** @type {HTMLIFrameElement | undefined} */
  let frame;
  let [height, timer] = [0, 0];

  function resize() {
    if (!frame) return;
    const scale = Math.min(element.clientWidth / usualColumn, Math.max(tallest / height, leastScale), 1);
    Object.assign(frame.style, { width: `${usualColumn}px`, height: `${height}px`, transform: `scale(${scale})` });
    Object.assign(stage.style, { width: `${usualColumn * scale}px`, height: `${height * scale}px` });
  }
  const watcher = new ResizeObserver(() => requestAnimationFrame(resize));
  watcher.observe(element);
  let isStale = false;
  /** @param {MessageEvent} event */
  const hear = ({ source, data }) => source === frame?.contentWindow && !isStale && Number.isFinite(data?.needs) && onShort(data.needs);
  addEventListener("message", hear);

  return {
    element,
    /**
     * @param {string | undefined} address None while there is nothing to show.
     * @param {number} pixels
     */
    show(address, pixels) {
      clearTimeout(timer);
      height = pixels;
      isStale = !address || frame?.getAttribute("src") !== address;
      if (!isStale) return resize();
      // A new frame adds nothing to the page's history, as a new address in the old one would.
      const replace = () => {
        frame = address ? h("iframe", { src: address, name: previewName, title: "Preview" }) : undefined;
        isStale = false;
        stage.style.cssText = "";
        fill(stage, frame ?? h("p", { class: "hint" }, "The preview appears here once the table has an address."));
        resize();
      };
      if (frame) timer = window.setTimeout(replace, pause);
      else replace();
    },
    destroy() {
      clearTimeout(timer);
      watcher.disconnect();
      removeEventListener("message", hear);
    },
  };
}
