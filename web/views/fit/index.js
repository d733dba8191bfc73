/** The analysis: from a table to its answer, the chapters that look closer, and everything that is saved. */

import { fill, h } from "../../ui/dom.js";
import { messageOf, notice } from "../../ui/notice.js";
import { addressedChapter, keepInAddress } from "./address.js";
import { createAnalyser } from "./answer/analyser.js";
import { openAnalysis } from "./answer/keep.js";
import { answerSection } from "./answer/section.js";
import { createBook } from "./book.js";
import { candidatesSection } from "./compare/candidates.js";
import { comparison } from "./compare/comparison.js";
import { paperTablesSection } from "./compare/paper-tables.js";
import { searchSection } from "./compare/search.js";
import { dataSection } from "./data/section.js";
import { downloadReport } from "./export/downloads.js";
import { takeAway } from "./export/take-away.js";
import { lesson, lessonLink, lessonNote } from "./lesson.js";
import { modelSection } from "./model/section.js";
import { prepareSection } from "./prepare/section.js";
import { reportSection } from "./report/report.js";
import { library } from "./saved/library.js";
import { storageNotice } from "./saved/storage-notice.js";
import { Workspace } from "./saved/workspace.js";
import { choiceOf, mixture } from "./slots.js";
import { subjectOf } from "./subject.js";

/** @import { ChapterId } from "./chapters.js" */
/** @import { Explore } from "./report/report.js" */
/** @import { Context, FitEntry, Part, Recipe } from "./types.js" */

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
      const [families, laws] = await Promise.all([engine.call("families"), engine.call("laws")]);
      if (destroyed) return;
      view = assemble(root, { engine, families, laws }, explore);
      await view.restore();
    } catch (error) {
      fill(root, notice("error", `Fitting is not available: ${messageOf(error)}`));
    }
    root.setAttribute("aria-busy", "false");
  }
  const ready = start();

  /** @param {(shown: ReturnType<typeof assemble>) => unknown} action */
  const whenReady = (action) => ready.then(async () => void (view && (await action(view))));

  return {
    /** @param {import("../parts/sample.js").Sample} sample */
    openSample: (sample) => whenReady((shown) => shown.openSample(sample)),
    openExample: () => whenReady((shown) => shown.analyseExample(lesson.example)),
    chooseFile: () => whenReady((shown) => shown.turnToData().chooseFile()),
    /** What Share is to reproduce. */
    shared: () => ready.then(() => view?.shared()),
    /** @param {import("../share/attributes.js").Attributes} attributes Those of a figure whose data and fit are to be opened. */
    openShared: (attributes) => whenReady((shown) => shown.openShared(attributes)),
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
 * @param {Pick<Context, "engine" | "families" | "laws">} services
 * @param {Explore} [explore]
 */
function assemble(root, services, explore) {
  const workspace = new Workspace(services.engine);
  const { bind, goTo, place } = createBook();
  /** @type {Context} */
  const context = { ...services, workspace, goTo, embedded: false };
  const addressed = addressedChapter();

  const analyser = createAnalyser(context);
  const data = dataSection(context, root, { reveal: goTo, analyse, analyseExample, followPaper });
  const model = modelSection(context);
  const summary = () => book.summary?.() ?? [];
  const paperTables = paperTablesSection(context);
  const sections = {
    data: [data, prepareSection(context)],
    answer: [answerSection(context, { analyser, cure, aside: () => lessonLink(context, followPaper) })],
    fit: [lessonNote(context, { showTables, analyse: () => analyseExample(lesson.example) }), model, reportSection(context, { explore, fitRival, fitFamilies, cure, summary })],
    compare: [candidatesSection(context, fitCandidate), comparison(context, open), searchSection(context), paperTables],
  };
  /** @type {Part} */
  const book = bind(context, sections, {
    analyse,
    saveReport: (watch) => downloadReport(context, summary, watch),
    closing: { answer: { needs: "fit", load: async () => files } },
  });
  const parts = [storageNotice(workspace), book, library(workspace, open)];
  fill(root, parts.map((part) => part.element));
  // A dropped file is previewed, or refused, in the first chapter.
  root.addEventListener("drop", (event) => event.dataTransfer?.files.length && turnToData());
  const stops = [analyser.destroy, workspace.state.watch(({ data: one, fit }) => root.closest("section")?.toggleAttribute("data-answer", Boolean(one ?? fit)))];

  /** @returns {Promise<Part>} */
  async function files() {
    const { fit, data: one } = workspace.state.get();
    return { element: takeAway(await subjectOf(context, /** @type {FitEntry} */ (fit), one), summary), destroy() {} };
  }

  function turnToData() {
    place.set({ id: "data" });
    return data;
  }

  function analyse() {
    goTo("answer");
    return analyser.analyse();
  }

  /**
   * An example that has been analysed before is only opened.
   * @param {string} id
   */
  async function analyseExample(id) {
    if (!(await turnToData().openExample(id, { asRead: true }))) return;
    const { data: source, fits } = workspace.state.get();
    const known = fits.findLast(({ details }) => details?.analysis?.complete && details.analysis.source === source?.id);
    await (known ? open(known.id) : analyse());
  }

  async function followPaper() {
    if (!(await turnToData().openExample(lesson.example))) return;
    const { data: papers, fits } = workspace.state.get();
    const known = fits.find(({ dataSet, fit }) => dataSet === papers?.id && String(fit.model.terms.map(({ family }) => family)) === String(lesson.families));
    await (known ? open(known.id) : fitFamilies(lesson.families));
  }

  /**
   * A sample of a wind that varies, or of a mixture, was drawn to be recovered, and so is fitted at once.
   * @param {import("../parts/sample.js").Sample & {wind?: import("../../engine/driftfield.js").Model}} sample
   */
  async function openSample(sample) {
    if (!(await turnToData().openSample(sample))) return;
    const { truth, wind } = sample;
    if (wind) await workspace.annotate(workspace.state.get().data?.id ?? "", { wind });
    const terms = wind?.terms ?? (truth?.terms.some(({ family }) => family === mixture.id) && truth.terms);
    if (!terms) return;
    goTo("fit");
    await model.fitChoices(terms.map((term) => choiceOf(context.families, term)));
  }

  function showTables() {
    goTo("compare");
    paperTables.unfold();
  }

  /**
   * @param {string[]} ids
   * @param {string} [example] Opened first.
   */
  async function fitFamilies(ids, example) {
    if (example && !(await turnToData().openExample(example))) return;
    goTo("fit");
    await model.fitChoices(ids.map((family) => ({ family })));
  }

  /** @param {Recipe} recipe */
  async function fitRival(recipe) {
    if ((await model.fitRival(recipe)) && place.get().id === "fit") goTo("compare");
  }

  /** @param {import("./types.js").Analysis["candidates"][number]} candidate */
  function fitCandidate({ terms }) {
    goTo("fit");
    return model.fitRecipe({ terms });
  }

  /** @param {import("./report/cures.js").Cure} cure */
  async function cure({ amendment, override }) {
    const analysis = openAnalysis(workspace);
    const isChoice = analysis && !analysis.request.preparation && analysis.choices.some(({ topic, value }) => (override?.[topic] ?? value) !== value);
    const from = place.get().id;
    goTo(isChoice || !amendment ? "answer" : "fit");
    if (isChoice) await analyser.revise({ overrides: override });
    else if (!amendment) await analyser.analyseAfresh();
    else if ((await model.refit(amendment)) && place.get().id === "fit") goTo(from);
  }

  /** @returns {ChapterId} The chapter that shows best what is open. */
  function home() {
    const { data: one, fit } = workspace.state.get();
    return one && openAnalysis(workspace) ? "answer" : fit ? "fit" : "data";
  }

  /** @param {string} id */
  async function open(id) {
    await workspace.open(id);
    data.closePreview();
    goTo(workspace.state.get().fit?.id === id ? home() : "data");
  }

  async function shared() {
    const { sharedAnalysis } = await import("./share.js");
    const { id } = place.get();
    if (!workspace.state.get().fit) return sharedAnalysis(context, id === "answer" ? { view: "analysis" } : { view: "diagnostic", settings: book.settings?.() });
    if (id === "check") return sharedAnalysis(context, { view: "forecast", settings: { panel: "validation" } });
    return sharedAnalysis(context, id === "diagnose" ? { view: "diagnostic", settings: book.settings?.() } : { view: id === "answer" ? "analysis" : "fit" });
  }

  /** @param {import("../share/attributes.js").Attributes} attributes */
  async function openShared(attributes) {
    let [view, isFitted] = ["", false];
    const work = async (/** @type {import("./task.js").Watch} */ watch) => void ({ view, isFitted } = await (await import("./embed.js")).openShared(context, attributes, watch));
    if (!(await turnToData().bringIn("Opening the shared analysis", work))) return;
    if (view === "analysis" && !isFitted) await analyse();
    else goTo(view === "diagnostic" ? "diagnose" : view === "fit" ? "fit" : "answer");
  }

  return {
    shared,
    openShared,
    openSample,
    turnToData,
    analyseExample,
    async restore() {
      await data.restore();
      const { data: one, fit } = workspace.state.get();
      if ((one || fit) && place.get().id === "data") place.set({ id: addressed ?? home() });
      stops.push(keepInAddress(place));
    },
    destroy() {
      stops.forEach((stop) => stop());
      parts.forEach((part) => part.destroy());
      workspace.close();
    },
  };
}
