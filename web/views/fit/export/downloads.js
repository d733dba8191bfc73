/** The files that can be made of the open fit. */

import { button, h, icon } from "../../../ui/dom.js";
import { download, downloadCsv, fileName } from "../../../ui/download.js";
import { estimateRows } from "../report/estimates.js";
import { fitFileText } from "../saved/fit-file.js";
import { subjectOf } from "../subject.js";
import { createTask } from "../task.js";

/** @import { Watch } from "../task.js" */
/** @import { Context, FitEntry, Part, Subject } from "../types.js" */

/**
 * The open fit, its data or what is known of them, and the start of the name of any file about them.
 * @param {Context} context
 */
function opened({ workspace }) {
  const { fit, data: open } = workspace.state.get();
  const entry = /** @type {FitEntry} */ (fit);
  const data = open ?? entry.details?.data;
  return { entry, open, data, stem: fileName(`${data?.name ?? ""} ${entry.name}`) };
}

/**
 * @param {Context} context
 * @param {Part["summary"]} summary What the other chapters find.
 * @param {Watch} watch
 */
export async function downloadReport(context, summary, { signal }) {
  const { entry, open, data, stem } = opened(context);
  /** @type {Promise<never>} */
  const cancelled = new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  const making = Promise.all([import("./page.js"), subjectOf(context, entry, open), summary?.() ?? []]);
  const [{ reportPage }, subject, passages] = await Promise.race([making, cancelled]);
  if (context.workspace.state.get().fit?.id !== entry.id) throw new Error("another fit was opened meanwhile: ask for the report again");
  const text = await reportPage(subject, { name: entry.name, dataName: data?.name, passages });
  download(`${stem}.html`, new Blob([text], { type: "text/html" }));
}

/**
 * @param {Subject} subject
 * @param {Part["summary"]} summary
 */
export function downloads(subject, summary) {
  const { fit } = subject;
  const task = createTask();
  /** @type {(ending: string, text: string) => void} */
  const saveJson = (ending, text) => download(`${opened(subject).stem}.${ending}.json`, new Blob([text], { type: "application/json" }));

  /** @type {[label: string, use: string, save: (watch: Watch) => unknown][]} */
  const files = [
    ["Report", "One HTML file with the recipe, the diagnostics, the estimates and the forecast", (watch) => downloadReport(subject, summary, watch)],
    ["Estimates as CSV", "At full precision", () => downloadCsv(`${opened(subject).stem}-estimates`, estimateRows(subject))],
    ["Model as JSON", "As the API and embedded figures take it", () => saveJson("model", `${JSON.stringify(fit.model, null, 2)}\n`)],
    ["Fit file", "Opens again here and on the command line", async () => saveJson("fit", await fitFileText(subject))],
  ];
  const buttons = files.map(([label, use, save]) =>
    button([icon("download"), label], () => task.run(`Writing the ${label.replace(/^./, (first) => first.toLowerCase())}`, async (watch) => save(watch)), { title: use }),
  );
  return h("div", { class: "contents" }, buttons, task.element);
}
