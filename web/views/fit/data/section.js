/** The first step: getting a data set, and seeing what it holds. */

import { examples, loadExample } from "../../../engine/examples.js";
import { fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv, fileName } from "../../../ui/download.js";
import { entryOf } from "../../model/registry.js";
import { openFitFile } from "../saved/fit-file.js";
import { modelName } from "../slots.js";
import { createTask } from "../task.js";
import { asGiven, describeColumns } from "./columns.js";
import { labelled } from "./family.js";
import { dataOverview } from "./overview.js";
import { draftOf, nameOf, requestOf, tablePreview } from "./preview.js";
import { sources } from "./sources.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Sample } from "../../parts/sample.js" */
/** @import { Context, OpenData } from "../types.js" */
/** @import { Draft } from "./preview.js" */

/**
 * @param {Context} context
 * @param {HTMLElement} root The whole view, which takes dropped files.
 * @param {object} actions
 * @param {(arrived: "data" | "fit") => void} actions.reveal Brings what has just been opened into sight.
 * @param {() => unknown} actions.analyse
 * @param {(id: string) => unknown} actions.analyseExample
 * @param {() => unknown} actions.followPaper
 */
export function dataSection(context, root, { reveal, analyse, analyseExample, followPaper }) {
  const { engine, families, workspace } = context;
  /** @type {ReturnType<typeof tablePreview> | undefined} */
  let preview;
  /** @type {{id: string, draft: Draft} | undefined} The latest table, so that its columns can be chosen again. */
  let lastTable;
  let shown = "";

  const task = createTask();
  const ways = sources(root, { onExample: analyseExample, onLesson: followPaper, onFiles: openFiles, onDrop });
  const [title, extras, previewPlace] = [h("h3"), h("div"), h("div")];
  const overview = dataOverview(engine, { before: title, after: extras });
  const current = h("div", { class: "current" }, overview.element);
  const element = h("section", { class: "data" }, ways.element, task.element, previewPlace, current);

  /** @param {ReturnType<typeof tablePreview>} [next] */
  function showPreview(next) {
    preview?.destroy();
    preview = next;
    fill(previewPlace, next?.element);
    root.classList.toggle("previewing", Boolean(next));
  }

  /**
   * @param {string} label
   * @param {(watch: import("../task.js").Watch) => Promise<void>} work
   * @param {"data" | "fit"} [what]
   * @returns {Promise<boolean>} Whether it is now open.
   */
  async function bringIn(label, work, what = "data") {
    const opened = await task.run(label, (watch) => work(watch).then(() => true));
    if (!opened) return false;
    showPreview();
    ways.tidy();
    reveal(what);
    return true;
  }

  /**
   * @param {string} id
   * @param {{asRead?: true}} [options] By default it is prepared in its own way.
   */
  function openExample(id, { asRead } = {}) {
    const { name } = entryOf(examples, id);
    return bringIn(`Loading ${name}`, async ({ signal }) => {
      const kept = workspace.state.get().dataSets.find(({ details }) => details?.example === id && details.asRead === asRead);
      if (kept) return workspace.open(kept.id);
      const data = await loadExample(engine, id, { signal, raw: asRead });
      await workspace.addData(labelled(name, data), data, { example: id, asRead });
    });
  }

  /** @param {Sample} sample */
  function openSample({ name, data, truth }) {
    return bringIn("Loading the sample", async ({ signal }) => {
      await workspace.addData(name, await describeColumns(engine, /** @type {DataSet} */ (data), signal), { truth });
    });
  }

  /** @param {File} file */
  function openFit(file) {
    return bringIn(`Opening ${file.name}`, (watch) => openFitFile(context, file, watch), "fit");
  }

  /** @param {File[]} files */
  function onDrop(files) {
    if (files.length > 1 || !preview?.offerSites(files[0])) openFiles(files);
  }

  /** @param {File[]} files Tables, with or without their file of sites, or saved work. */
  async function openFiles(files) {
    if (files.length === 1 && (await isSavedWork(files[0]))) return openFit(files[0]);
    return previewTable(nameOf(files), () => draftOf(files));
  }

  /**
   * @param {string} name
   * @param {() => Promise<Draft>} load
   */
  function previewTable(name, load) {
    return task.run(`Reading “${name}”`, async ({ signal }) => {
      const draft = await load();
      const first = await engine.call("preview", requestOf(draft), { signal });
      const onDiscard = () => {
        showPreview();
        ways.focus();
      };
      showPreview(tablePreview(engine, draft, first, { onUse: async (data, wanted) => (await useTable(draft, data)) && wanted && analyse(), onDiscard }));
      previewPlace.tabIndex = -1;
      previewPlace.focus();
    });
  }

  /**
   * @param {Draft} draft
   * @param {DataSet} data
   */
  function useTable(draft, data) {
    return bringIn("Saving the table", async () => {
      const stem = draft.name.replace(/(.)\.(csv|tsv|txt|data?|xlsx|xlsm|zip|(geo)?json|nc)(\.gz)?$/i, "$1");
      const reading = { ...requestOf(draft), files: undefined, sites: undefined };
      await workspace.addData(labelled(stem, data), data, { reading, file: { name: draft.name, names: draft.files.map(({ name }) => name), sites: draft.sitesName } });
      const open = workspace.state.get().data;
      if (!open) return;
      lastTable = { id: open.id, draft };
      showExtras(open);
    });
  }

  /** @param {OpenData} open */
  function showExtras({ id, data, details }) {
    const draft = lastTable && [id, details?.parent].includes(lastTable.id) && lastTable.draft;
    const truth = details?.truth && modelName(families, details.truth.terms);
    const save = () => task.run("Writing the data", async () => downloadCsv(fileName(title.textContent ?? ""), await asGiven(engine, data)));
    const again = draft && quietButton("Choose the columns again", () => previewTable(draft.name, async () => draft));
    fill(
      extras,
      truth && h("p", {}, `It was drawn from a known model, ${truth}, so each fit will show the truth beside its estimates.`),
      h("div", { class: "row links" }, quietButton("Download the data as CSV", save), again),
    );
  }

  const stop = workspace.state.watch(({ data: open }) => {
    element.classList.toggle("chosen", Boolean(open));
    fill(title, open?.name);
    if ((open?.id ?? "") === shown) return;
    shown = open?.id ?? "";
    task.clear();
    overview.show(open?.data);
    if (open) showExtras(open);
  });

  return {
    element,
    bringIn,
    openExample,
    openSample,
    chooseFile: ways.focus,
    /** Reopens what was open on the last visit. */
    restore: () => task.run("Opening your saved work", () => workspace.restore()),
    /** Leaves a table that is being previewed. */
    closePreview: () => showPreview(),
    destroy() {
      stop();
      task.cancel();
      showPreview();
      overview.destroy();
    },
  };
}

/**
 * GeoJSON is often named .json too.
 * @param {File} file
 */
async function isSavedWork(file) {
  return /\.(json|driftfield)$/i.test(file.name) && !/"type"\s*:\s*"Feature/.test(await file.slice(0, 2 ** 16).text().catch(() => ""));
}
