/** The report: one HTML file that needs no script and no network. It is built of elements, so text stays text. */

import { version } from "../../../engine/client.js";
import { light } from "../../../plots/colour.js";
import { toSvg } from "../../../plots/svg.js";
import { h } from "../../../ui/dom.js";
import { formatNumber } from "../../../ui/format.js";
import { noticeBoxes, noticesOf } from "../../../ui/notice.js";
import { definitions, scrollingTable } from "../../../ui/tables.js";
import { counted, sentence } from "../../../ui/words.js";
import { lifetimePlot, speedPlot } from "../../sizes/plots.js";
import { driftFigures } from "../answer/verdict.js";
import { scoresOf, searchFacts } from "../check/facts.js";
import { finishedMap } from "../map/site-map.js";
import { contourPassage } from "../report/contours.js";
import { estimatesTable, paperTable } from "../report/estimates.js";
import { stretchPassage, stretchWords } from "../report/stretch.js";
import { termList } from "../report/terms.js";
import { velocityPassage } from "../report/velocity.js";
import { meanOf } from "../slots.js";
import { repetition } from "./repeat.js";
import { style } from "./style.js";

/** @import { Table } from "../../../ui/download.js" */
/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Passage, Subject } from "../types.js" */

/** A longer table is cut here: the page exports it whole as CSV. */
const mostRows = 200;
const figureWidth = 440;
const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/**
 * @param {Subject} subject
 * @param {{name: string, dataName?: string, passages: Passage[]}} about
 */
export async function reportPage(subject, { name, dataName, passages }) {
  const { fit, review, data, drift, notices } = subject;
  const title = dataName ? `${name} on ${dataName}` : name;
  const today = new Intl.DateTimeFormat("en-GB", { dateStyle: "long" }).format(new Date());
  const plots = [await contourPassage(subject), stretchPassage(subject) ?? [], velocityPassage(subject) ?? [], sizePassages(subject)].flat();
  const repeat = data && repetition(subject);
  const main = h(
    "main",
    {},
    h("p", { class: "hint" }, `Report of Driftfield ${version}, ${today}`),
    h("h1", {}, title),
    h("p", { class: "lede" }, h("b", {}, sentence(drift.headline)), ` ${driftFigures(drift)} ${drift.backing}`),
    subject.analysis?.complete === false && h("p", {}, "The analysis was stopped early, and this is its best answer until then."),
    stretchWords(subject),
    noticeBoxes(notices),
    data && (await dataPart(data)),
    h("h2", {}, "The model"),
    termList(subject),
    h("div", { class: "figures" }, plots.map(figureOf)),
    h("h2", {}, "Estimates"),
    estimatesTable(subject),
    h("h3", {}, "In the parameters of Ma (arXiv:2511.07959)"),
    paperTable(subject),
    h("h3", {}, "How the fit was found"),
    definitions("facts", [...scoresOf(fit), ...searchFacts(subject), ["Approximation", review.approximation]]),
    passages.map(passagePart),
    h("h2", {}, "To reproduce it"),
    repeat && [h("p", {}, repeat.about), h("pre", {}, repeat.command), h("pre", {}, repeat.script)],
    h("p", {}, "The preparation, the fitted model and the method, as Driftfield’s calls take them."),
    h("pre", {}, reproduction(subject)),
    citation(subject),
  );
  const head = h(
    "head",
    {},
    h("meta", { charset: "utf-8" }),
    h("meta", { "http-equiv": "Content-Security-Policy", content: policy }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("title", {}, title),
  );
  // The sheet goes in as text, since a host page's policy may object even to a style element that is never attached.
  return `<!doctype html>\n<html lang="en"><head>${head.innerHTML}<style>${style}</style></head><body>${main.outerHTML}</body></html>\n`;

  /** @param {DataSet} observed */
  async function dataPart(observed) {
    const { observations, locations, times, missing } = observed.summary;
    const size = `${counted(observations, "observation")} at ${counted(locations, "site")} and ${counted(times, "time")}.`;
    const steps = observed.recipe?.steps.map(({ text }) => text) ?? [];
    return h(
      "section",
      {},
      h("h2", {}, "The data"),
      h("p", {}, size, missing > 0 && ` ${counted(missing, "row")} had no value, place or time.`),
      noticesOf(observed).map(({ text }) => h("p", { class: "hint" }, text)),
      h("h3", {}, "Recipe"),
      steps.length ? h("ol", {}, steps.map((step) => h("li", {}, step))) : h("p", {}, "The values were used as they were read."),
      h("div", { class: "figures" }, figureOf({ title: "Sites", ...(await finishedMap(subject.engine, observed)), aspect: 1.05 })),
    );
  }
}

/** @param {Subject} subject */
function sizePassages({ fit }) {
  return fit.terms.flatMap(({ patterns, drift }) => {
    if (!patterns) return [];
    const curves = [{ label: "patterns of each size", patterns, drift: drift?.speed }];
    return [{ title: "Speed by size", caption: patterns.text, plot: speedPlot(curves) }, { title: "Lifetime by size", plot: lifetimePlot(curves) }];
  });
}

/** @param {Subject} subject */
function reproduction({ fit, data }) {
  const parts = { prepare: data?.recipe?.options, model: fit.model, mean: meanOf(fit), method: fit.method, reml: fit.reml };
  const lines = Object.entries(parts).flatMap(([key, value]) => (value === undefined ? [] : `  "${key}": ${JSON.stringify(value)}`));
  return `{\n${lines.join(",\n")}\n}`;
}

/** @param {Subject} subject */
function citation({ fit, families, data }) {
  const paper = h("a", { href: "https://arxiv.org/abs/2511.07959" }, "arXiv:2511.07959");
  const sources = fit.model.terms.flatMap(({ family }) => {
    const { name, citation: source } = families.find(({ id }) => id === family) ?? {};
    // A family with no source of its own has a description in its place, and no year.
    return source && /\d{4}/.test(source) && !source.includes("2511.07959") ? `${name}: ${sentence(source)}` : [];
  });
  return h(
    "section",
    {},
    h("h2", {}, "What to cite"),
    h(
      "ul",
      {},
      h("li", {}, "P. Ma, ", h("i", {}, "Asymmetric Space-Time Covariance Functions via Hierarchical Mixtures"), ", ", paper, "."),
      [...new Set(sources)].map((text) => h("li", {}, text)),
      data?.source && h("li", {}, `Data: ${sentence(data.source.credit)} Licence: ${sentence(data.source.licence)}`),
      h("li", {}, `Software: Driftfield ${version}.`, fit.version !== version && ` The fit was made with ${fit.version ?? "an earlier version"}.`),
    ),
  );
}

/** @param {Passage} passage */
function passagePart({ title, paragraphs = [], tables = [], plots = [] }) {
  return h(
    "section",
    {},
    h("h2", {}, title),
    paragraphs.map((text) => h("p", {}, text)),
    plots.length > 0 && h("div", { class: "figures" }, plots.map(figureOf)),
    tables.flatMap((one) => [one.title !== title && h("h3", {}, one.title), tableOf(one.title, one.table)]),
  );
}

/** @param {NonNullable<Passage["plots"]>[number]} figure */
function figureOf({ title, caption, plot, aspect = 1.12 }) {
  const size = { width: figureWidth, height: Math.round(figureWidth / aspect) };
  const picture = toSvg(plot.draw(size, light).marks, size, { title, description: plot.description });
  const image = h("img", { ...size, alt: plot.description, src: `data:image/svg+xml,${encodeURIComponent(picture)}` });
  return h("figure", {}, image, h("figcaption", {}, h("b", {}, sentence(title)), caption && ` ${caption}`));
}

/**
 * @param {string} title
 * @param {Table} table
 */
function tableOf(title, { columns, rows }) {
  const classes = columns.map((_, i) => rows.some((row) => typeof row[i] === "number") && "numeric");
  const head = h("tr", {}, columns.map((name, i) => h("th", { scope: "col", class: classes[i] }, name)));
  const text = (/** @type {string | number} */ cell) => (typeof cell === "number" ? formatNumber(cell, 4) : cell);
  const body = rows.slice(0, mostRows).map((row) => h("tr", {}, row.map((cell, i) => h("td", { class: classes[i] }, text(cell)))));
  const rest = rows.length > mostRows && h("p", { class: "hint" }, `And ${counted(rows.length - mostRows, "more row")}.`);
  return h("div", {}, scrollingTable(title, h("thead", {}, head), h("tbody", {}, body)), rest);
}
