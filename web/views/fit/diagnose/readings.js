/** The readings themselves: a map with a time slider, and the stations' series around that time. */

import { extent, quantile, range } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { linePlot } from "../../../plots/line-plot.js";
import { fill, h } from "../../../ui/dom.js";
import { formatNumber, withUnit } from "../../../ui/format.js";
import { playButton } from "../../../ui/play-button.js";
import { watchNear } from "../../../ui/schedule.js";
import { counted } from "../../../ui/words.js";
import { numberIn } from "../../link/reader.js";
import { isTimeless, momentOf, valueLabel } from "../coordinates.js";
import { createDotMap } from "./dot-map.js";
import { createRunner, siteLabels, siteMenu } from "./parts.js";
import { settingIn, siteAmong, siteText, written } from "./settings.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Settable } from "../share.js" */

/** The series reach this many frames either way. */
const reach = 20;
const mostDots = 20_000;
const mostBehind = 12;
const millisecondsPerFrame = 350;

/**
 * @param {import("./parts.js").Inquiry} inquiry
 * @param {import("./settings.js").Settings} [settings] `moment` is a value of t.
 * @returns {Settable}
 */
export function readingsPanel(inquiry, settings = {}) {
  const { data, request, ask } = inquiry;
  const first = { station: settingIn(settings, "station", siteAmong(data.sites)), moment: settingIn(settings, "moment", numberIn(-1e30, 1e30)) };
  const place = h("div");
  /** @type {Settable | undefined} */
  let shown;
  let destroyed = false;
  const runner = createRunner([place], async () => {
    const found = await ask("design", { data: request.data });
    if (!destroyed) fill(place, (shown = readings(inquiry, found, first)).element);
    return found.notices;
  });
  runner.run();
  return {
    element: h("div", { class: "diagnosis-panel" }, place, runner.element),
    settings: () => shown?.settings?.() ?? written({ station: settings.station, moment: settings.moment }),
    destroy() {
      destroyed = true;
      shown?.destroy();
    },
  };
}

/**
 * @param {import("./parts.js").Inquiry} inquiry
 * @param {import("../../../engine/driftfield.js").ResultOf<"design">} design
 * @param {{station?: number, moment?: number}} first
 * @returns {Settable}
 */
function readings(inquiry, design, { station = 0, moment }) {
  const { data } = inquiry;
  const { t, value, units, sites } = data;
  const frames = framesOf(t, design.frame);
  const siteOf = design.stations ? sitesOfRows(data) : undefined;
  const stationName = siteLabels(sites, sites.names, units);
  const placeName = siteLabels(data, undefined, units);
  const valueName = valueLabel(data, units.value);
  const [low = 0, high = 0] = [0.01, 0.99].map((p) => quantile(thinned(value, mostDots), p));
  const domain = low < high ? [low, high] : [low - 1, high + 1];
  let timer = 0;
  /** @type {number[]} The rows on the map. */
  let shown = [];

  const map = createDotMap(inquiry, { title: "The readings", onPick: (dot) => pick(siteOf?.[shown[dot]] ?? -1) });
  const series = createFigure({ title: siteOf ? "Station series" : "Readings over time" });
  const slider = h("input", { type: "range", min: 0, max: frames.length - 1, value: 0, "aria-label": "Time", oninput: draw });
  const toggle = playButton(() => play(!timer));
  const menu = siteOf && siteMenu("Station", sites.x.length, stationName, pick);
  fill(map.figure.footer, frames.length > 1 && [toggle.element, h("div", { class: "slider" }, slider)]);
  fill(series.footer, menu?.element);

  /** @param {number} site */
  function pick(site) {
    if (site >= 0) station = site;
    draw();
  }

  /** @param {boolean} on */
  function play(on) {
    clearInterval(timer);
    const advance = () => {
      slider.valueAsNumber = (slider.valueAsNumber + 1) % frames.length;
      draw();
    };
    timer = on ? window.setInterval(advance, millisecondsPerFrame) : 0;
    toggle.set(on);
  }

  function draw() {
    const at = slider.valueAsNumber;
    const rows = frames[at];
    const when = [...new Set([rows[0], rows[rows.length - 1]].map((row) => momentOf(units, t[row])))].join(" to ");
    shown = thinned(rows, mostDots);
    const [x, y, values] = [data.x, data.y, value].map((column) => shown.map((row) => column?.[row] ?? 0));
    const span = extent(values).map((end) => formatNumber(end ?? NaN)).join(" to ");
    map.show({
      ...{ x, y, values, name: valueName, domain, chosen: shown.findIndex((row) => siteOf?.[row] === station) },
      label: (dot) => (siteOf && siteOf[shown[dot]] >= 0 ? stationName(siteOf[shown[dot]]) : placeName(shown[dot])),
      description: `Map of ${counted(rows.length, "reading")}, ${when}. They run from ${span}.`,
    });
    slider.ariaValueText = when;
    map.figure.setCaption(`${isTimeless(data) ? "" : `${when}: `}${counted(rows.length, "reading")}.${data.z?.length ? " Seen from above." : ""}`);
    menu?.set(station);
    series.show(seriesPlot(at));
  }

  /** @param {number} at */
  function seriesPlot(at) {
    const first = Math.max(0, Math.min(at - reach, frames.length - 2 * reach - 1));
    const around = frames.slice(first, first + 2 * reach + 1);
    const now = t[frames[at][0]];
    const behind = siteOf ? thinned(range(sites.x.length), mostBehind).filter((site) => site !== station) : [];
    const rowsAt = new Map([station, ...behind].map((site) => [site, /** @type {number[]} */ ([])]));
    for (const rows of around) {
      for (const row of siteOf ? rows : thinned(rows, 100)) rowsAt.get(siteOf?.[row] ?? station)?.push(row);
    }
    const own = rowsAt.get(station) ?? [];
    const label = siteOf ? stationName(station) : "readings";
    const [start, end] = [around[0][0], around[around.length - 1].at(-1) ?? 0].map((row) => t[row] - now);
    const margin = (domain[1] - domain[0]) / 4;
    const [least = 0, most = 0] = extent([domain[0] - margin, domain[1] + margin, ...own.map((row) => value[row])]);
    const points = { label, x: own.map((row) => t[row] - now), y: own.map((row) => value[row]) };
    series.setCaption(siteOf ? `${label}, with ${counted(behind.length, "other station")} in grey. The upright line is the time of the map.` : "The upright line is the time of the map.");
    return linePlot({
      series: [{ ...points, style: "dots", radius: siteOf ? 2.5 : 1.5 }],
      x: { label: withUnit("time from the map’s", units.time), domain: start < end ? [start, end] : [-1, 1] },
      y: { label: valueName, domain: [least, most] },
      description: `${counted(own.length, "value")} of ${label} around ${momentOf(units, now)}.`,
      overlay: ({ x, y, box }, theme) => {
        const drawable = (/** @type {number[]} */ chosen) =>
          chosen.flatMap((site) => unbroken(rowsAt.get(site) ?? [], t, design.step)).map((run) => run.flatMap((row) => [x.place(t[row] - now), y.place(value[row])]));
        return [
          { type: "path", lines: drawable(behind), stroke: theme.muted, opacity: 0.3 },
          { type: "path", lines: drawable(siteOf ? [station] : []), stroke: theme.series[0], width: 2 },
          { type: "path", lines: [[x.place(0), box.y, x.place(0), box.y + box.height]], stroke: theme.accent, width: 1.5 },
        ];
      },
    });
  }

  const element = h("div", { class: "spread even" }, map.figure.element, data.summary.times > 1 && series.element);
  const stopWatching = watchNear(element, 0, (near) => near || play(false));
  const usual = Math.min(reach, Math.floor(frames.length / 2));
  slider.valueAsNumber = moment === undefined ? usual : frames.findLastIndex(([row]) => t[row] <= moment);
  draw();
  return {
    element,
    settings: () =>
      written({
        station: siteText(station || undefined, sites.names),
        moment: slider.valueAsNumber === usual ? undefined : t[frames[slider.valueAsNumber][0]],
      }),
    destroy() {
      play(false);
      stopWatching();
      [map.figure, series].forEach((figure) => figure.destroy());
    },
  };
}

/**
 * The rows of each frame of the film, in order of time.
 * @param {Float64Array} t
 * @param {number} length Of a frame, or 0 if there is one time.
 */
function framesOf(t, length) {
  const rows = Uint32Array.from(t.keys()).sort((a, b) => t[a] - t[b]);
  const frameOf = (/** @type {number} */ i) => Math.round((t[rows[i]] - t[rows[0]]) / (length || 1));
  const starts = range(rows.length).filter((i) => i === 0 || frameOf(i) !== frameOf(i - 1));
  return starts.map((start, i) => rows.subarray(start, starts[i + 1]));
}

/**
 * Cuts a station's rows where readings are missing, so that no line bridges a gap.
 * @param {number[]} rows In order of time.
 * @param {Float64Array} t
 * @param {number} step
 */
function unbroken(rows, t, step) {
  const starts = range(rows.length).filter((i) => i === 0 || t[rows[i]] - t[rows[i - 1]] > 1.5 * step);
  return starts.map((start, i) => rows.slice(start, starts[i + 1]));
}

/**
 * At most `count` of some numbers, picked evenly.
 * @param {ArrayLike<number>} numbers
 * @param {number} count
 */
function thinned(numbers, count) {
  const kept = Math.min(count, numbers.length);
  return range(kept).map((i) => numbers[Math.floor((i * numbers.length) / kept)]);
}

/**
 * Each row's position among the data's sites, or −1 if it is not among those listed. A complete list is in
 * order of appearance, so numbering the places afresh also tells apart those that differ only in height.
 * @param {DataSet} data
 */
function sitesOfRows({ x, y, z, sites, summary }) {
  const complete = sites.x.length === summary.locations;
  /** @type {Map<number, Map<string | number, number>>} */
  const index = new Map();
  let count = 0;
  /** @type {(across: number, rest: string | number, isNew: boolean) => number} */
  const find = (across, rest, isNew) => {
    const column = index.get(across) ?? new Map();
    if (isNew && !column.has(rest)) index.set(across, column.set(rest, count++));
    return column.get(rest) ?? -1;
  };
  if (!complete) sites.x.forEach((across, i) => find(across, sites.y?.[i] ?? 0, true));
  return Int32Array.from(x, (across, row) => find(across, complete && z?.length ? `${y?.[row]} ${z[row]}` : (y?.[row] ?? 0), complete));
}
