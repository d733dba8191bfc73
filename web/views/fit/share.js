/** What Share is told of the analysis: the example or the table, its recipe, the open fit, and what the reader chose. */

import { writeDataOptions } from "../share/data-options.js";
import { inlineAddress } from "../share/inline-fit.js";
import { fitFileText } from "./saved/fit-file.js";

/** @import { Pairs } from "../link/reader.js" */
/** @import { Shared } from "../share/snippets.js" */
/** @import { Context, OpenData, Part } from "./types.js" */

/** @typedef {Part & {settings?: () => Record<string, string>}} Settable Its settings are those that it takes as options. */

/**
 * @param {Pick<Context, "engine" | "workspace">} context
 * @param {{view: string, settings?: Record<string, string | undefined>}} shown
 * @returns {Promise<Shared>}
 */
export async function sharedAnalysis(context, { view, settings = {} }) {
  const { data: open, fit } = context.workspace.state.get();
  if (!open && !fit) throw new Error("There is nothing to share yet: open a table or an example first.");
  const { example, reading } = originOf(context, open);
  const saved = await inlineFit(context);
  /** @type {Pairs} A saved fit holds these itself. */
  const recipe = saved ? [] : writeDataOptions(example ? open?.data.recipe?.options : { ...reading, ...open?.data.columns, ...open?.data.recipe?.options });
  /** @type {Pairs} */
  const data = example ? [["data", example]] : [];
  if (example && !saved) data.push(["raw", ""]);
  return {
    view: open ? view : "fit",
    keys: Object.entries(settings).flatMap(([name, text]) => (text === undefined ? [] : [[name, text]])),
    attributes: [...data, ...recipe, ...(saved ? /** @type {Pairs} */ ([["fit", saved]]) : [])],
    lacksTable: !example,
  };
}

/**
 * The example that a data set is, or the options with which its file was read.
 * @param {Pick<Context, "workspace">} context
 * @param {OpenData | undefined} open
 * @returns {{example?: string, reading?: object}}
 */
function originOf({ workspace }, open) {
  return { ...workspace.detailsOf(open?.details?.parent ?? ""), ...workspace.detailsOf(open?.id ?? "") };
}

/**
 * The open fit as the address of its file, if one is open.
 * @param {Pick<Context, "engine" | "workspace">} context
 */
export async function inlineFit(context) {
  const { fit: entry } = context.workspace.state.get();
  if (!entry) return undefined;
  const details = shownDetails(context.workspace.detailsOf(entry.id));
  return inlineAddress({ ...JSON.parse(await fitFileText(context)), details });
}

/**
 * What travels beside a fit: how `analyse` came to it, and what was chosen in its forecast.
 * @param {any} details They may come from anyone's address.
 */
export function shownDetails(details) {
  const { analysis, forecast } = details ?? {};
  const isWhole = analysis?.drift && analysis.request && ["choices", "candidates", "notices"].every((name) => Array.isArray(analysis[name]));
  return { analysis: isWhole ? analysis : undefined, forecast };
}
