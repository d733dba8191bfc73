/** A plot on the page: its title, canvas, read-out, text description and export menu. */

import { fill, h, icon, quietButton, scaleOf } from "../ui/dom.js";
import { errorSlot } from "../ui/notice.js";
import { coalesce, watchNear } from "../ui/schedule.js";
import { paint } from "./canvas.js";
import { themeOf } from "./colour.js";
import { createReadout } from "./readout.js";

/** @import { Panel, Plot } from "./scene.js" */

/**
 * Computes a plot. `rough` asks for a quicker, coarser one, which a full one will soon replace.
 * @typedef {(rough: boolean) => Plot | Promise<Plot>} Source
 */
/** @typedef {ReturnType<typeof createFigure>} Figure */

/** A source that takes longer than this many milliseconds is drawn rough first. */
const slow = 30;
/** How long changes must pause before a rough plot is refined. */
const settling = 180;

/**
 * @param {object} options
 * @param {string} options.title
 * @param {string} [options.caption]
 * @param {() => string[]} [options.about] What an export says under its title, such as the model and the lag.
 * @param {number} [options.aspect] Width over height; the default suits a square map with its colour bar.
 * @param {number} [options.printWidth] The width in points at which exports are laid out.
 * @param {(panels: Panel[]) => void} [options.onPaint]
 * @param {import("./readout.js").OnPick} [options.onPick]
 */
export function createFigure({ title, caption, about, aspect = 1.12, printWidth = 480, onPaint, onPick }) {
  /** @type {Plot | undefined} */
  let plot;
  /** @type {Source | undefined} */
  let source;
  /** @type {Panel[]} */
  let panels = [];
  let [size, density] = [{ width: 0, height: 0 }, 1];
  let [near, stale, rough, cost, refineTimer] = [false, false, false, 0, 0];

  const problem = errorSlot();
  const canvas = h("canvas", { role: "img", tabindex: 0, "aria-label": title });
  const readout = createReadout(canvas, () => panels, onPick);
  const stage = h("div", { class: "stage" }, canvas, readout.element, problem.element);
  stage.style.aspectRatio = String(aspect);
  const heading = h("span", { class: "figure-title" }, title);
  const tools = h("div", { class: "figure-tools" }, exportMenu(title, save));
  const footer = h("div", { class: "figure-footer" });
  const legend = h("figcaption", {}, caption);
  const element = h(
    "figure",
    { class: "figure", "aria-label": title, "aria-busy": "true" },
    h("div", { class: "figure-head" }, heading, tools),
    stage,
    footer,
    legend,
  );

  function draw() {
    if (!plot || !size.width || !size.height) return;
    const scene = plot.draw(size, themeOf(canvas));
    paint(canvas, scene.marks, size, density);
    panels = scene.panels;
    readout.refresh();
    onPaint?.(panels);
  }

  /** @param {Plot} next */
  function display(next) {
    plot = next;
    canvas.ariaLabel = next.description;
    problem.clear();
    draw();
  }

  const compute = coalesce(async () => {
    if (!source || !stale || !near) return;
    const started = performance.now();
    const hurried = rough;
    stale = false;
    try {
      display(await source(hurried));
      if (!hurried) cost = performance.now() - started;
      else if (!stale) refineTimer = window.setTimeout(() => request(false), settling);
      if (!stale && !hurried) element.ariaBusy = "false";
    } catch (error) {
      problem.show(error);
      element.ariaBusy = String(stale);
    }
  });

  /** @param {boolean} hurry */
  function request(hurry) {
    clearTimeout(refineTimer);
    [stale, rough] = [true, hurry];
    element.ariaBusy = "true";
    compute();
  }

  /** @param {"PNG" | "SVG" | "CSV"} format */
  async function save(format) {
    try {
      const { exportPlot } = await import("./export.js");
      const full = source && (rough || stale) ? await source(false) : plot;
      const page = { title, about: about?.() ?? [], size: { width: printWidth, height: Math.round(printWidth / aspect) } };
      if (full) await exportPlot(full, format, page);
    } catch (error) {
      problem.show(error);
    }
  }

  const stopWatching = watchNear(stage, 200, (isNear) => {
    near = isNear;
    compute();
  });
  const stopRedrawing = watchLook(canvas, (measured) => {
    size = measured ?? size;
    density = devicePixelRatio * Math.max(1, scaleOf(canvas));
    draw();
  });

  return {
    element,
    /** Holds the canvas; handles are placed in it. */
    stage,
    /** For buttons beside the title. */
    tools,
    /** For controls under the plot. */
    footer,
    /**
     * Shows a finished plot at once.
     * @param {Plot} next
     */
    show(next) {
      source = undefined;
      display(next);
      element.ariaBusy = "false";
    },
    /**
     * Computes and shows a plot once the figure is near the screen. Only the latest source is run,
     * and its error, if any, appears on the figure.
     * @param {Source} next
     */
    update(next) {
      source = next;
      request(cost > slow);
    },
    /** @param {unknown} error */
    fail: (error) => problem.show(error),
    /** @param {string} text */
    setCaption: (text) => fill(legend, text),
    destroy() {
      source = undefined;
      clearTimeout(refineTimer);
      stopWatching();
      stopRedrawing();
      element.remove();
    },
  };
}

/**
 * Calls back when a canvas needs painting again: it has a new size, pixel density, theme or font.
 * @param {HTMLCanvasElement} canvas
 * @param {(size?: import("./scene.js").Size) => void} redraw
 */
function watchLook(canvas, redraw) {
  const listeners = new AbortController();
  const { signal } = listeners;
  const observer = new ResizeObserver(([{ contentRect }]) => redraw({ width: contentRect.width, height: contentRect.height }));
  observer.observe(canvas);
  // The style sheet gives the canvas a brief colour transition, whose end marks a change of theme.
  canvas.addEventListener("transitionend", () => redraw(), { signal });
  document.fonts.addEventListener("loadingdone", () => redraw(), { signal });
  const watchDensity = () => {
    const changed = () => {
      redraw();
      watchDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { signal, once: true });
  };
  watchDensity();
  return () => {
    observer.disconnect();
    listeners.abort();
  };
}

/**
 * @param {string} title
 * @param {(format: "PNG" | "SVG" | "CSV") => void} save
 */
function exportMenu(title, save) {
  const summary = h("summary", { class: "button square", title: "Export", "aria-label": `Export ${title}` });
  summary.append(icon("download"));
  const close = () => {
    menu.open = false;
    summary.focus();
  };
  const uses = /** @type {const} */ ([
    ["PNG", "for print"],
    ["SVG", "to edit"],
    ["CSV", "the numbers"],
  ]);
  const items = uses.map(([format, use]) => {
    const choose = () => {
      close();
      save(format);
    };
    return quietButton([h("b", {}, format), ` ${use}`], choose);
  });
  const menu = h("details", { class: "export" }, summary, h("div", {}, items));
  menu.addEventListener("keydown", (event) => event.key === "Escape" && close());
  // Safari does not focus a pressed button, which would close the menu before the click lands.
  items.forEach((item) => item.addEventListener("mousedown", (event) => event.preventDefault()));
  menu.addEventListener("focusout", ({ relatedTarget }) => {
    if (!(relatedTarget instanceof Node && menu.contains(relatedTarget))) menu.open = false;
  });
  return menu;
}
