/** What a data set holds, in words and as a map. */

import { extent } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { fill, h } from "../../../ui/dom.js";
import { formatNumber } from "../../../ui/format.js";
import { noticeBoxes, noticesOf } from "../../../ui/notice.js";
import { counted, sentence } from "../../../ui/words.js";
import { dateOf } from "../coordinates.js";
import { finishedMap, siteMap } from "../map/site-map.js";
import { dimensionOf } from "../slots.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */

/** Programs get these as warnings, but most files have gaps, and they change no conclusion. */
const routine = ["missing-values", "sheet-chosen", "sites-from-sheet", "variable-chosen"];

const dates = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });

/**
 * @param {import("../../../engine/client.js").Client} engine
 * @param {{before?: HTMLElement, after?: HTMLElement}} [around] Placed above and below the words.
 */
export function dataOverview(engine, { before, after } = {}) {
  const words = h("div");
  const figure = createFigure({ title: "Sites", aspect: 1.05 });
  const element = h("div", { class: "overview", hidden: true }, h("div", {}, before, words, after), figure.element);
  /** @type {DataSet | undefined} */
  let shown;
  return {
    element,
    destroy() {
      shown = undefined;
      figure.destroy();
    },
    /** @param {DataSet | undefined} data */
    show(data) {
      [shown, element.hidden] = [data, !data];
      if (!data) return;
      fill(words, describe(data));
      figure.setCaption(mapCaption(data));
      figure.show(siteMap(data));
      finishedMap(engine, data).then(({ plot, caption }) => {
        if (shown !== data) return;
        figure.show(plot);
        if (caption) figure.setCaption(caption);
      });
    },
  };
}

/** @param {DataSet} data */
function describe(data) {
  const { summary, source } = data;
  const size = `${counted(summary.observations, "observation")} at ${counted(summary.locations, "site")}`;
  const credit = source && `${sentence(source.credit)} Licence: ${source.licence}.`;
  return [
    h("p", { class: "lede" }, data.units.timeless ? `${size}, with no times.` : `${size} and ${counted(summary.times, "time")}, ${period(data)}.`),
    h("p", {}, source?.note, source?.note && " ", measures(data)),
    credit && h("p", { class: "hint" }, credit),
    ...noticeBoxes(noticesOf(data).map((one) => (routine.includes(one.code) ? { ...one, level: "note" } : one))),
  ];
}

/** @param {DataSet} data */
function period({ t, units }) {
  const [first = 0, last = 0] = extent(t);
  const moments = [first, last].flatMap((time) => dateOf(units, time) ?? []);
  if (moments.length < 2) return `from t = ${formatNumber(first)} to ${formatNumber(last)}`;
  const [from, to] = moments.map((moment) => dates.format(moment).replace(" ", "\u00a0"));
  return from === to ? `on ${from}` : `from ${from} to ${to}`;
}

/** @param {DataSet} data */
function measures({ value, valueName, recipe, units, covariates = {} }) {
  const others = Object.keys(covariates);
  const [low = 0, high = 0] = extent(value);
  const plural = (/** @type {string} */ unit) => (unit.length > 2 ? `${unit}s` : unit);
  return [
    `${recipe?.steps.length ? "Prepared values" : "Values"}${valueName && valueName !== "value" ? ` of ${valueName}` : ""} run from ${formatNumber(low)} to ${formatNumber(high)}${units.value ? ` ${units.value}` : ""}.`,
    units.length && `Distance is in ${plural(units.length)}.`,
    units.time && `Time is in ${plural(units.time)}.`,
    others.length > 0 && `${others.length > 1 ? "Covariates" : "Covariate"}: ${others.join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {DataSet} data */
function mapCaption(data) {
  const shown = data.sites.x.length;
  return [
    ["The sites lie on a line.", "", "Seen from above: heights are not drawn."][dimensionOf(data) - 1],
    shown < data.summary.locations && `${formatNumber(shown)} of the sites, picked evenly.`,
  ]
    .filter(Boolean)
    .join(" ");
}
