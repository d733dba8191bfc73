/** The paper's own analysis of the Irish wind, as a lesson in why the choices matter. */

import { h, quietButton } from "../../ui/dom.js";

/** @import { Context, DataEntry, Part } from "./types.js" */

export const lesson = { example: "irish-wind", families: ["l-matern"], name: "The paper’s own analysis" };

/**
 * Whether a data set is the Irish wind as the paper prepared it.
 * @param {DataEntry} [entry]
 */
export function isPapersData(entry) {
  return entry?.details?.example === lesson.example && !entry.details.asRead;
}

/**
 * The way to the lesson from an analysis of the same data.
 * @param {Context} context
 * @param {() => void} follow
 */
export function lessonLink({ workspace }, follow) {
  const { data, dataSets } = workspace.state.get();
  const { details } = dataSets.find(({ id }) => id === data?.details?.parent) ?? {};
  return details?.example === lesson.example && h("div", { class: "row links" }, quietButton("The paper finds no drift here. See why", follow));
}

/**
 * Says what the lesson is, while its data are open.
 * @param {Context} context
 * @param {{showTables: () => void, analyse: () => void}} ways
 * @returns {Part}
 */
export function lessonNote({ workspace }, { showTables, analyse }) {
  const words =
    " Ma (arXiv:2511.07959) takes square roots of the Irish wind, subtracts the seasons, and fits a single drifting term, as here. " +
    "The stations’ own means stay in the values, and they hide a drift that Diagnose shows plainly.";
  const links = h("div", { class: "row links" }, quietButton("The paper’s tables, computed again", showTables), quietButton("What Driftfield finds by itself", analyse));
  const element = h("section", { class: "lesson" }, h("p", {}, h("b", {}, "A lesson."), words), links);
  return { element, destroy: workspace.state.watch(({ data }) => (element.hidden = !isPapersData(data)), ["data"]) };
}
