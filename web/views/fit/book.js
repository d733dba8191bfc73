/** Shows one chapter of the analysis at a time, under a strip of them all and above the way on. */

import { button, fill, h, icon, quietButton } from "../../ui/dom.js";
import { field, optionsOf, selectOf } from "../../ui/fields.js";
import { focused } from "../../ui/focus.js";
import { errorSlot } from "../../ui/notice.js";
import { createStore } from "../../ui/store.js";
import { chapters, loaders } from "./chapters.js";
import { summaryOf } from "./export/summary.js";
import { follower } from "./follower.js";
import { createTask } from "./task.js";

/** @import { Chapter, ChapterId } from "./chapters.js" */
/** @import { Watch } from "./task.js" */
/** @import { Context, Part } from "./types.js" */
/** @import { Workspace, WorkspaceState } from "./saved/workspace.js" */

/**
 * @typedef {object} Shortcuts
 * @property {() => unknown} analyse
 * @property {(watch: Watch) => Promise<void>} saveReport
 * @property {Partial<Record<ChapterId, import("./chapters.js").Loader>>} closing A chapter's last section.
 */

export function createBook() {
  const place = createStore({ id: /** @type {ChapterId} */ ("data") });
  const element = h("div", { class: "book" });
  /** @type {Map<ChapterId, HTMLElement>} */
  const pages = new Map();

  /**
   * Turns to a chapter. The page scrolls to it unless the visitor has gone elsewhere or is typing.
   * @param {ChapterId} id
   */
  function goTo(id) {
    const isTyping = focused(element)?.matches("textarea, input[type=text]");
    place.set({ id });
    const { top, bottom } = (element.parentElement ?? element).getBoundingClientRect();
    if (bottom < 0 || top > innerHeight || (isTyping && focused(element)?.offsetParent)) return;
    pages.get(id)?.focus({ preventScroll: true });
    if (element.getBoundingClientRect().top < 0) element.scrollIntoView({ block: "start" });
  }

  /**
   * @param {Context} context
   * @param {Partial<Record<ChapterId, Part[]>>} own The sections that last as long as the page.
   * @param {Shortcuts} shortcuts
   * @returns {Part}
   */
  function bind(context, own, shortcuts) {
    const { workspace } = context;
    const tabs = chapters.map(({ id, label }) => button(label, () => place.set({ id }), { class: false, "data-chapter": id }));
    const bound = chapters.map((chapter, i) => {
      const followers = [loaders[chapter.id] ?? [], shortcuts.closing[chapter.id] ?? []].flat().map(({ needs, load }) => {
        const isPossible = () => Boolean(workspace.state.get().data && workspace.state.get()[needs]);
        return follower(context, load, { isShown: () => place.get().id === chapter.id, isPossible });
      });
      const parts = [...(own[chapter.id] ?? []), ...followers];
      const page = chapterPage(chapter, chapters[i + 1] ?? chapters[1], parts, { ...shortcuts, goTo });
      page.element.addEventListener("task", () => tabs[i].classList.toggle("busy", Boolean(page.element.querySelector(".task:not([hidden])"))));
      pages.set(chapter.id, page.element);
      return { id: chapter.id, page, parts, followers };
    });

    function render() {
      const { data, fit, dataSets, fits } = workspace.state.get();
      // Until something is open there is only one way on.
      strip.hidden = !data && !fit;
      if (strip.hidden && !dataSets.length && !fits.length && place.get().id !== "data") return place.set({ id: "data" });
      bound.forEach(({ id, page, followers }, i) => {
        const isShown = id === place.get().id;
        page.element.hidden = !isShown;
        tabs[i].setAttribute("aria-current", isShown ? "step" : "false");
        page.render(workspace.state.get());
        followers.forEach((one) => one.update());
      });
    }

    const subject = subjectPicker(workspace, shortcuts.saveReport);
    const items = tabs.map((tab, i) => h("li", { class: chapters[i].leads ? "leads" : "closer" }, tab));
    const strip = h("nav", { class: "steps", "aria-label": "Steps of the analysis" }, h("ol", {}, items));
    fill(element, strip, subject.element, [...pages.values()]);
    const stops = [place.watch(render), workspace.state.watch(render, ["data", "fit", "dataSets"]), subject.destroy];
    const parts = bound.flatMap((one) => one.parts);
    return {
      element,
      summary: () => summaryOf(parts),
      settings: () => Object.assign({}, ...bound.flatMap(({ id, followers }) => (id === place.get().id ? followers.map((one) => one.settings?.()) : []))),
      destroy() {
        stops.forEach((stop) => stop());
        parts.forEach((part) => part.destroy());
      },
    };
  }

  return { bind, goTo, place };
}

/**
 * What a chapter still needs before it has anything to show. A fit from a file can be read without its data.
 * @param {Chapter} chapter
 * @param {WorkspaceState} state
 */
function lacking({ id, needs }, { data, fit }) {
  if (!needs || (fit && (id === "fit" || id === "compare"))) return undefined;
  return !data ? "data" : needs === "fit" && !fit ? "fit" : undefined;
}

/**
 * @param {Chapter} chapter
 * @param {Chapter} next
 * @param {Part[]} parts
 * @param {Shortcuts & {goTo: (id: ChapterId) => void}} actions
 */
function chapterPage(chapter, next, parts, { goTo, analyse }) {
  const { id, title, lead, leads } = chapter;
  const primary = { class: "button primary" };
  /** @type {(words: string, ...ways: HTMLElement[]) => HTMLElement} */
  const prompt = (words, ...ways) => h("div", { class: "wanting" }, h("p", {}, words), h("div", { class: "row" }, ways));
  const prompts = {
    data: prompt("This step needs data.", button("Choose some data", () => goTo("data"), primary)),
    fit: prompt("This step needs a fitted model.", button("Analyse", analyse, primary), button("Fit a model by hand", () => goTo("fit"))),
  };
  const leap = (id === "data" || id === "diagnose") && button("Analyse", analyse, primary);
  const onward = quietButton(`${id === "answer" ? "Look closer" : "Next"}: ${next.title} →`, () => goTo(next.id));
  const foot = h("div", { class: "onward" }, leap, onward);
  const opening = lead ? h("p", { class: "lede chapter-lead" }, lead) : undefined;
  const element = h(
    "div",
    { class: `chapter ${id}-chapter`, role: "group", "aria-label": title, tabindex: -1 },
    h("h2", { class: leads && "visually-hidden" }, title),
    opening,
    prompts.data,
    prompts.fit,
    parts.map((part) => part.element),
    foot,
  );
  return {
    element,
    /** @param {WorkspaceState} state */
    render(state) {
      const lack = lacking(chapter, state);
      for (const [need, one] of Object.entries(prompts)) one.hidden = need !== lack;
      foot.hidden = Boolean(lack) || !state.data || ((id === "fit" || id === "answer") && !state.fit);
      if (opening) opening.hidden = id === "diagnose" && state.data?.summary.times === 1;
      if (leap) leap.hidden = Boolean(state.fit);
      onward.hidden = id === "data" && !state.fit;
      foot.classList.toggle("urgent", id === "data" && !state.fit);
    },
  };
}

/**
 * Says which data set and fit every chapter is about, and switches to another.
 * @param {Workspace} workspace
 * @param {Shortcuts["saveReport"]} saveReport
 * @returns {Part}
 */
function subjectPicker(workspace, saveReport) {
  const problem = errorSlot();
  const menus = ["Data set", "Fit"].map((label) => {
    const select = selectOf([], { "aria-label": `Open ${label.toLowerCase()}` });
    select.addEventListener("change", () => workspace.open(select.value).then(problem.clear, fail));
    return { select, element: field(label, select) };
  });
  const task = createTask();
  const report = quietButton([icon("download"), "Download the report"], () => task.run("Writing the report", saveReport));
  const element = h("div", {}, h("div", { class: "subject" }, menus.map((one) => one.element), report, problem.element), task.element);

  /** @param {unknown} error */
  function fail(error) {
    render(workspace.state.get());
    problem.show(error);
  }

  /** @param {WorkspaceState} state */
  function render({ dataSets, fits, data, fit }) {
    const siblings = data ? fits.filter(({ dataSet }) => dataSet === data.id) : fits.filter(({ id }) => id === fit?.id);
    [dataSets, siblings].forEach((entries, i) => {
      const { select, element: labelled } = menus[i];
      const open = [data, fit][i];
      const options = optionsOf(entries.map(({ id, name }) => [id, name]));
      // A menu that is refilled closes, and a change in another tab may come at any time.
      if (options.length !== select.length || options.some((option, k) => !option.isEqualNode(select[k]))) fill(select, options);
      select.value = open?.id ?? "";
      labelled.hidden = !open;
    });
    report.hidden = !fit;
    problem.clear();
  }
  return { element, destroy: workspace.state.watch(render) };
}
