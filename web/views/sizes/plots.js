/** The speed and the lifetime of patterns against their size, for a model in the explorer or for a fit. */

import { createFigure } from "../../plots/figure.js";
import { linePlot } from "../../plots/line-plot.js";
import { h } from "../../ui/dom.js";
import { withUnit } from "../../ui/format.js";

/** @import { Series } from "../../plots/line-plot.js" */

/** @typedef {NonNullable<import("../../engine/driftfield.js").ResultOf<"patterns">["terms"][number]["bySize"]>} Patterns */
/** @typedef {{label: string, patterns: Patterns, drift?: number}} Curve A drift that is given is drawn as a dashed line. */

/** @param {() => string[]} [about] */
export function sizeFigures(about) {
  return {
    Speed: createFigure({ title: "Speed by size", aspect: 1.35, about }),
    Lifetime: createFigure({ title: "Lifetime by size", aspect: 1.35, about }),
  };
}

/**
 * @param {Curve[]} curves At least one.
 * @param {string} label Of the vertical axis.
 * @param {Series[]} series
 * @param {string} [empty] Stands in the middle where there is nothing to draw.
 */
function plotOf(curves, label, series, empty) {
  const sizes = curves.flatMap(({ patterns }) => Array.from(patterns.size));
  const top = Math.max(0, ...series.flatMap(({ y }) => Array.from(y).filter(Number.isFinite)));
  return linePlot({
    series,
    legend: true,
    x: { label: withUnit("size of a pattern ρ", curves[0].patterns.sizeUnit), domain: [Math.min(...sizes), Math.max(...sizes)], log: true },
    y: { label, domain: [0, 1.12 * top || 1] },
    description: `Curves of ${label} against the size of a pattern. ${curves.map((curve) => `${curve.label}: ${curve.patterns.text}`).join(" ")}`,
    overlay: ({ box }, theme) =>
      empty && !top ? [{ type: "text", text: empty, x: box.x + box.width / 2, y: box.y + box.height / 2, fill: theme.muted }] : [],
  });
}

/** @param {Curve[]} curves */
export function speedPlot(curves) {
  const { sizeUnit, timeUnit, speedUnit } = curves[0].patterns;
  const series = curves.flatMap(({ label, patterns: { size, speed }, drift }, colour) => {
    /** @type {Series} */
    const level = { label: "its drift", x: [size[0], size[size.length - 1]], y: [drift ?? 0, drift ?? 0], style: "dashed", colour };
    return [{ label, x: size, y: speed, colour }, ...(drift ? [level] : [])];
  });
  return plotOf(curves, withUnit("speed", sizeUnit && timeUnit && speedUnit), series, "All stay where they are.");
}

/** @param {Curve[]} curves */
export function lifetimePlot(curves) {
  const series = curves.map(({ label, patterns }) => ({ label, x: patterns.size, y: Array.from(patterns.lifetime, (time) => time ?? NaN) }));
  return plotOf(curves, withUnit("time to fade by half", curves[0].patterns.timeUnit), series, "None ever fades.");
}

/**
 * Both plots of one term, above its description in words.
 * @param {Patterns} patterns
 * @param {number} [drift] Its speed.
 */
export function sizesPanel(patterns, drift) {
  const { Speed, Lifetime } = sizeFigures(() => [patterns.text]);
  const curves = [{ label: "patterns of each size", patterns, drift }];
  Speed.show(speedPlot(curves));
  Lifetime.show(lifetimePlot(curves));
  return {
    element: h("div", { class: "sizes-panel" }, Speed.element, Lifetime.element, h("p", {}, patterns.text)),
    destroy: () => [Speed, Lifetime].forEach((figure) => figure.destroy()),
  };
}
