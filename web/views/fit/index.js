/** The analysis: six chapters from a table to a forecast, above everything that is saved. */

import { fill, h } from "../../ui/dom.js";
import { messageOf, notice } from "../../ui/notice.js";
import { createBook } from "./book.js";
import { comparison } from "./compare/comparison.js";
import { paperTablesSection } from "./compare/paper-tables.js";
import { searchSection } from "./compare/search.js";
import { dataSection } from "./data/section.js";
import { downloadReport } from "./export/downloads.js";
import { modelSection } from "./model/section.js";
import { prepareSection } from "./prepare/section.js";
import { reportSection } from "./report/report.js";
import { library } from "./saved/library.js";
import { storageNotice } from "./saved/storage-notice.js";
import { Workspace } from "./saved/workspace.js";

/** @import { Explore } from "./report/report.js" */
/** @import { Context } from "./types.js" */

const firstExample = "irish-wind";

/**
 * Returns at once. Calls made while saved work is being reopened wait their turn.
 * @param {HTMLElement} element
 * @param {{engine: import("../../engine/client.js").Client, explore?: Explore}} options
 */
export function mountFit(element, { engine, explore }) {
  const root = h("div", { class: "view fit", "aria-busy": "true" });
  fill(element, root);
  /** @type {ReturnType<typeof assemble> | undefined} */
  let view;
  let destroyed = false;

  async function start() {
    try {
      const families = await engine.call("families");
      if (destroyed) return;
      view = assemble(root, { engine, families }, explore);
      await view.restore();
    } catch (error) {
      fill(root, notice("error", `Fitting is not available: ${messageOf(error)}`));
    }
    root.ariaBusy = "false";
  }
  const ready = start();

  /** @param {(data: ReturnType<typeof dataSection>) => unknown} action */
  const inDataChapter = (action) => ready.then(async () => void (view && (await action(view.turnToData()))));

  return {
    /** @param {import("../parts/sample.js").Sample} sample */
    openSample: (sample) => inDataChapter((data) => data.openSample(sample)),
    openExample: () => inDataChapter((data) => data.openExample(firstExample)),
    chooseFile: () => inDataChapter((data) => data.chooseFile()),
    destroy() {
      destroyed = true;
      view?.destroy();
      view = undefined;
      root.remove();
    },
  };
}

/**
 * @param {HTMLElement} root
 * @param {Pick<Context, "engine" | "families">} services
 * @param {Explore} [explore]
 */
function assemble(root, services, explore) {
  const workspace = new Workspace(services.engine);
  const { bind, goTo, place } = createBook();
  /** @type {Context} */
  const context = { ...services, workspace, goTo, embedded: false };

  const data = dataSection(context, root, goTo);
  const model = modelSection(context);
  const summary = () => book.summary?.() ?? [];
  const report = reportSection(context, { explore, fitRival, fitFamilies, summary });
  const sections = {
    data: [data, prepareSection(context)],
    fit: [model, report],
    compare: [searchSection(context), comparison(context, open), paperTablesSection(context)],
  };
  /** @type {import("./types.js").Part} */
  const book = bind(context, sections, {
    loadExample: () => turnToData().openExample(firstExample),
    saveReport: (watch) => downloadReport(context, summary, watch),
    fitUsual: () => fitFamilies(["l-matern"]),
  });
  const parts = [storageNotice(workspace), book, library(workspace, open)];
  fill(root, parts.map((part) => part.element));
  // A dropped file is previewed, or refused, in the first chapter.
  root.addEventListener("drop", (event) => event.dataTransfer?.files.length && turnToData());

  function turnToData() {
    place.set({ id: "data" });
    return data;
  }

  /**
   * @param {string[]} ids
   * @param {string} [example] Opened first.
   */
  async function fitFamilies(ids, example) {
    if (example && !(await turnToData().openExample(example))) return;
    goTo("fit");
    await model.fitFamilies(ids);
  }

  /** @param {import("./types.js").Recipe} recipe */
  async function fitRival(recipe) {
    if ((await model.fitRecipe(recipe)) && place.get().id === "fit") goTo("compare");
  }

  /** @param {string} id */
  async function open(id) {
    await workspace.open(id);
    data.closePreview();
    goTo(workspace.state.get().fit?.id === id ? "fit" : "data");
  }

  return {
    turnToData,
    async restore() {
      await data.restore();
      if (workspace.state.get().fit && place.get().id === "data") place.set({ id: "fit" });
    },
    destroy() {
      parts.forEach((part) => part.destroy());
      workspace.close();
    },
  };
}
