/** The places of a data set: a map at true aspect, or in one dimension a line of stems. */

import { max, medianIndex, minIndex, range } from "d3-array";
import { squareDomains } from "../../../plots/frame.js";
import { linePlot } from "../../../plots/line-plot.js";
import { textWidth } from "../../../plots/scene.js";
import { counted } from "../../../ui/words.js";
import { isTimeless, mapAxes, momentOf, nameOf, placeColumns, placeLabels, valueLabel } from "../coordinates.js";
import { mapPlot, scaleOf, valueLayer } from "../forecast/map-plot.js";
import { cellsOf } from "./cells.js";
import { coastMark, loadCoast } from "./coast.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Box, Plot, TextMark } from "../../../plots/scene.js" */

/** With more sites than this, names appear only under the pointer. */
const mostNamed = 30;

/**
 * @param {Pick<DataSet, "sites" | "units">} data
 * @param {import("./coast.js").Coast} [coast]
 * @returns {Plot}
 */
export function siteMap({ sites, units }, coast = []) {
  const { x, counts, names = [] } = sites;
  const onLine = !sites.y?.length;
  const y = sites.y?.length ? sites.y : counts;
  const placeAt = (/** @type {number} */ i) => ({ x: x[i], y: sites.y?.[i] });
  const where = placeColumns(units, placeAt(0));
  const stems = [{ label: placeLabels(units)[0] }, { label: "observations", domain: [0, 1.25 * (max(counts) ?? 1)] }];
  const [across, up] = onLine ? stems : mapAxes(units, domainsOf({ sites, units }));
  const named = x.length <= mostNamed ? names : [];
  const radius = Math.max(1, Math.min(3.5, 40 / Math.sqrt(x.length)));
  /** @param {Frame} frame */
  const pixelsOf = (frame) => x.map((at, i) => frame.at(at, y[i]));
  return linePlot({
    series: [{ label: "site", x, y, style: onLine ? "stems" : "dots", radius, opacity: x.length > 300 ? 0.6 : 1 }],
    x: across,
    y: up,
    square: !onLine,
    description: `Map of ${counted(x.length, "site")}${named.length ? `: ${named.join(", ")}` : ""}.`,
    overlay: (frame, theme) => [
      coastMark(coast, frame, theme.muted),
      ...placeNames(named, pixelsOf(frame), frame.box).map((mark) => ({ ...mark, fill: theme.ink, halo: theme.paper })),
    ],
    read(atX, atY, frame) {
      const [left, top] = frame.at(atX, atY);
      const i = minIndex(pixelsOf(frame), (point) => Math.hypot(point[0] - left, point[1] - top));
      return [names[i], nameOf(placeAt(i), units), counted(counts[i], "observation")].filter(Boolean).join("\n");
    },
    table: () => ({
      columns: ["site", ...where.columns, "observations"],
      rows: counts.map((count, i) => [names[i] ?? i + 1, ...where.cellsOf(placeAt(i)), count]),
    }),
  });
}

/**
 * The map with its coasts and borders. That of a grid is an image of its readings, halfway through the record.
 * @param {import("../../../engine/client.js").Client} engine
 * @param {DataSet} data
 * @returns {Promise<{plot: Plot, caption?: string}>}
 */
export async function finishedMap(engine, data) {
  const { t, units } = data;
  if (!data.sites.y?.length) return { plot: siteMap(data) };
  const domains = domainsOf(data);
  const [coast, cells] = await Promise.all([loadCoast(units, domains), cellsOf(engine, data)]);
  if (!cells) return { plot: siteMap(data, coast) };
  const time = t[medianIndex(t)];
  const [value, unit] = data.recorded ? [data.recorded, data.recipe?.unit] : [data.value, units.value];
  const layer = valueLayer(cells.gather(data, value, range(t.length).filter((row) => t[row] === time)), "reading", scaleOf(data, Boolean(data.recorded)));
  const [label, moment] = [valueLabel(data, unit), isTimeless(data) ? undefined : momentOf(units, time)];
  const plot = mapPlot({ times: [time], places: cells.places, cells, columns: 1, frames: 1, domains, coast }, layer, { frame: 0, units, label, unit, moment });
  return { plot, caption: `A grid of ${counted(cells.places.length, "cell")}, coloured by ${label}.` };
}

/** @param {Pick<DataSet, "sites" | "units">} data */
function domainsOf({ sites: { x, y = [], names }, units }) {
  return squareDomains([x, y], units.kmPerUnit, names?.length ? 1.35 : 1.12);
}

/**
 * Puts each name on the first side of its point where it covers nothing, or else leaves it out.
 * @param {string[]} names
 * @param {number[][]} points In pixels.
 * @param {Box} bounds
 * @returns {Omit<TextMark, "fill">[]}
 */
function placeNames(names, points, bounds) {
  if (!names.length) return [];
  const height = 12;
  const taken = points.map(([x, y]) => ({ x: x - 3, y: y - 3, width: 6, height: 6 }));
  return names.flatMap((name, i) => {
    const text = name.length > 20 ? `${name.slice(0, 19)}…` : name;
    const width = (text === text.toUpperCase() ? 1.15 : 0.92) * textWidth(text);
    const sides = /** @type {const} */ ([
      ["start", 7, 0, 0],
      ["end", -7, 0, 1],
      ["middle", 0, -11, 0.5],
      ["middle", 0, 11, 0.5],
    ]);
    for (const [anchor, right, down, behind] of sides) {
      const [x, y] = [points[i][0] + right, points[i][1] + down];
      const box = { x: x - behind * width, y: y - height / 2, width, height };
      if (box.x < bounds.x || box.x + width > bounds.x + bounds.width || taken.some((other) => overlap(box, other))) continue;
      taken.push(box);
      return [{ type: "text", text, x, y, anchor }];
    }
    return [];
  });
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
