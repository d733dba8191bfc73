/** <drift-field>: its life on a host's page, and its properties and events. docs/embedding.md describes them. */

import { button, fill, h, quietButton } from "../ui/dom.js";
import { loadingSign } from "../ui/loading.js";
import { messageOf, notice } from "../ui/notice.js";
import { watchNear } from "../ui/schedule.js";
import { attributesOf, checkView, dataViews, lookAttributes, rebuilds, viewOf } from "../views/share/attributes.js";
import { shareButton } from "../views/share/button.js";
import { layoutOf } from "../views/share/size.js";
import { linkTo } from "../views/share/snippets.js";
import { afterTelling, Changes } from "./causes.js";
import { borrowEngine } from "./engine.js";
import { showModelView } from "./model-view.js";
import { sharedSheet } from "./style.js";
import { showSuccessor } from "./successor.js";
import { themeGauge } from "./theme.js";

/** @import { Model } from "../engine/driftfield.js" */
/** @import { Commit } from "./causes.js" */
/** @import { Attributes } from "../views/share/attributes.js" */

/**
 * @typedef {object} Setup What a view is shown from.
 * @property {HTMLElement} body
 * @property {Attributes} attributes
 * @property {Attributes} [leader] Those of the first figure that has the same link, if that is another.
 * @property {import("../engine/driftfield.js").Data} [data] The property of that name.
 * @property {Model} [model] Likewise. It is also given to `setModel` once the view is shown.
 * @property {import("../views/catalogue.js").AllServices} services
 * @property {AbortSignal} signal Aborts when the figure is removed or rebuilt.
 * @property {(problems: string[]) => void} report
 * @property {(type: string, detail: unknown) => void} emit
 */
/**
 * @typedef {object} Shown
 * @property {Promise<unknown>} [ready]
 * @property {() => Model | undefined} model
 * @property {(model: Model, commit: Commit) => Promise<void>} setModel
 * @property {(attributes: Attributes, changed: string[], commit: Commit) => Promise<void>} update
 * @property {() => import("../views/share/snippets.js").Shared} [shared] A view without it brings its own frame and foot.
 * @property {() => Promise<void>} [settled] Resolves when `shared` is up to date.
 * @property {() => void} destroy
 */

/** A figure starts when it is this many pixels from the screen. */
const lead = 100;

export class DriftField extends HTMLElement {
  #messages = h("div", { class: "messages" });
  #body = h("div", { class: "body" });
  #foot = h("div", { class: "foot" });
  #frame = h("div", { class: "drift-frame" }, this.#messages, this.#body, this.#foot);
  #theme = themeGauge(this.#frame);
  #attributeWatcher = new MutationObserver(() => this.#attributesChanged());
  // Resizing what is observed, within its own callback, would be reported to the host as an error.
  #widthWatcher = new ResizeObserver(() => requestAnimationFrame(() => this.#resize()));

  /** @type {Attributes} */ #attributes = new Map();
  /** @type {AbortController | undefined} Ends the present life of the figure. */ #life;
  /** @type {Shown | undefined} */ #shown;
  /** @type {Model | undefined} One that was set, and is not yet shown. */ #model;
  /** @type {Commit} */ #commitModel = (apply) => apply();
  #order = new Changes();
  #noticeAttributes = () => void (this.#attributeWatcher.takeRecords().length > 0 && this.#attributesChanged());
  /** Brings the link to Driftfield up to date. */
  #aim = () => {};
  /** @type {Setup["data"]} */ #data;
  /** @type {HTMLElement | undefined} Offers to load again what a running figure could not. */ #offer;
  /** @type {string[]} */ #problems = [];
  /** Changes are applied one after another, in the order in which they were made. */
  #changes = Promise.resolve();
  /** @type {(value?: undefined) => void} */ #resolveReady = () => {};
  /** @type {Promise<undefined> | undefined} */ #ready;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sharedSheet()];
    this.#frame.append(this.#theme.element);
    root.append(this.#frame);
    this.#frame.addEventListener("keydown", keepOwnKeys);
    // A host may have set these before the element was defined.
    for (const name of /** @type {const} */ (["model", "data"])) {
      if (!Object.hasOwn(this, name)) continue;
      const value = /** @type {any} */ (this[name]);
      delete this[name];
      this[name] = value;
    }
  }

  /** @returns {Model | undefined} A copy of the model shown, or of the latest one fitted. */
  get model() {
    return structuredClone(this.#model ?? this.#shown?.model());
  }

  set model(model) {
    const commit = this.#order.admit(model);
    if (!commit) return;
    [this.#model, this.#commitModel] = [structuredClone(model), commit];
    this.#applyModel();
  }

  /** @returns {Setup["data"]} A data set, in place of the `data` attribute. */
  get data() {
    return this.#data;
  }

  set data(data) {
    this.#data = data;
    if (this.#life) this.#begin();
  }

  /** Settles when the figure has come into view and shows either its view or a message. */
  get ready() {
    return (this.#ready ??= new Promise((resolve) => (this.#resolveReady = resolve)));
  }

  connectedCallback() {
    if (this.#life) return;
    this.#attributeWatcher.observe(this, { attributes: true });
    this.#widthWatcher.observe(this);
    afterTelling.add(this.#noticeAttributes);
    this.#begin();
  }

  disconnectedCallback() {
    // An element that is only being moved is back by then, and keeps its state.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#attributeWatcher.disconnect();
      this.#widthWatcher.disconnect();
      afterTelling.delete(this.#noticeAttributes);
      this.#end();
    });
  }

  #end() {
    if (this.#shown) this.#ready = undefined;
    this.#shown?.destroy();
    this.#life?.abort();
    this.#life = this.#shown = this.#offer = undefined;
    this.#aim = () => {};
    this.#frame.classList.remove("handed-over");
    this.#changes = Promise.resolve();
    this.#problems = [];
    for (const part of [this.#messages, this.#body, this.#foot]) fill(part);
  }

  /** @param {"own" | "successor"} [retry] Whose files a figure that failed to load tries next. */
  #begin(retry) {
    const wasRunning = Boolean(this.#shown || retry);
    this.#end();
    const { signal } = (this.#life = new AbortController());
    this.#attributes = attributesOf(this);
    this.#resize();
    const sign = loadingSign();
    fill(this.#body, sign.element);
    const start = () => {
      stop();
      this.#changes = this.#start(signal, sign.show, retry);
    };
    const stop = watchNear(this, lead, (near) => near && start());
    signal.addEventListener("abort", stop);
    if (wasRunning) start();
  }

  /**
   * @param {AbortSignal} signal
   * @param {import("../engine/platform.js").DownloadListener} onDownload
   * @param {"own" | "successor"} [retry]
   */
  async #start(signal, onDownload, retry) {
    const attributes = this.#attributes;
    const ready = this.ready;
    try {
      checkView(viewOf(attributes));
      const body = h("div", { class: "content" });
      /** @type {Omit<Setup, "services">} */
      const setup = {
        ...{ body, attributes, signal, leader: this.#leader(), data: this.#data, model: this.#model },
        report: (problems) => signal.aborted || this.#report(problems),
        emit: (type, detail) => this.#emit(type, detail),
      };
      const onLoadFailure = () => (retry === "own" ? this.#retry("successor") : this.#offerRetry());
      const shown = await (retry === "successor" ? showSuccessor(setup) : showOwn(setup, onDownload, onLoadFailure));
      if (signal.aborted) return shown.destroy();
      this.#shown = shown;
      fill(this.#body, body);
      if (shown.shared) fill(this.#foot, this.#footFor(shown.shared, shown.settled));
      else this.#frame.classList.add("handed-over");
      await this.#showModel();
      await shown.ready;
      this.#aim();
    } catch (error) {
      if (signal.aborted) return;
      if (retry === "own" && isMissingFile(error)) return this.#retry("successor");
      const mayPass = isMissingFile(error) || /** @type {any} */ (error)?.isUnfetched;
      const reload = retry === "successor" && quietButton("Reload the page", () => location.reload());
      const cures = mayPass && h("p", { class: "cures" }, this.#retryButton(), reload);
      this.#offer?.remove();
      fill(this.#body, notice("error", `This figure cannot be shown. ${messageOf(error)}`, cures));
      this.#emit("error", { message: messageOf(error) });
    }
    if (ready === this.#ready) this.#resolveReady();
    if (this.#shown && !signal.aborted) this.#emit("ready", {});
  }

  /** @param {"own" | "successor"} whose */
  #retry(whose) {
    this.#ready = undefined;
    this.#begin(whose);
  }

  #retryButton() {
    return button("Retry", () => this.#retry("own"));
  }

  #offerRetry() {
    this.#offer ??= notice("error", "A file that this figure needs did not load.", h("p", { class: "cures" }, this.#retryButton()));
    this.#messages.prepend(this.#offer);
  }

  /**
   * Share, and a link that opens what the figure shows at that moment on Driftfield's own page.
   * @param {NonNullable<Shown["shared"]>} current
   * @param {Shown["settled"]} settled
   */
  #footFor(current, settled) {
    const withLook = async () => {
      await settled?.();
      const shared = current();
      const look = [...this.#attributes].filter(([name]) => lookAttributes.includes(name));
      return { ...shared, isFigure: true, attributes: [...(shared.attributes ?? []), ...look] };
    };
    const aim = (this.#aim = () => void (link.href = linkTo(current())));
    const link = h("a", { target: "_blank", rel: "noopener", onpointerenter: aim, onpointerdown: aim, onfocus: aim }, "Open in Driftfield");
    aim();
    return [link, shareButton(withLook)];
  }

  #leader() {
    const link = this.#attributes.get("link");
    const root = /** @type {Document | ShadowRoot} */ (this.getRootNode());
    const first = [...root.querySelectorAll("drift-field[link]")].find((other) => other.getAttribute("link") === link);
    return first && first !== this ? attributesOf(first) : undefined;
  }

  #attributesChanged() {
    const [before, after] = [this.#attributes, attributesOf(this)];
    const changed = [...new Set([...before.keys(), ...after.keys()])].filter((name) => before.get(name) !== after.get(name));
    if (changed.length === 0) return;
    if (!this.#shown || changed.some((name) => rebuilds(viewOf(before), name))) return this.#begin();
    this.#attributes = after;
    this.#resize();
    const settings = changed.filter((name) => !lookAttributes.includes(name));
    const commit = (settings.length > 0 && this.#order.admit()) || (() => {});
    this.#later(() => this.#shown?.update(after, settings, commit));
  }

  #applyModel() {
    if (this.#shown) this.#later(() => this.#showModel());
  }

  async #showModel() {
    const model = this.#model;
    if (!model || !this.#shown) return;
    const others = this.#problems.filter((problem) => !problem.startsWith("model: "));
    const refusals = await this.#shown.setModel(model, this.#commitModel).then(
      () => [],
      (error) => [`model: ${messageOf(error)}`],
    );
    if (this.#model === model) this.#model = undefined;
    this.#report([...others, ...refusals]);
  }

  /** @param {() => Promise<void> | undefined} change */
  #later(change) {
    this.#changes = this.#changes.then(change).catch((error) => this.#report([messageOf(error)]));
  }

  /** @param {string[]} problems */
  #report(problems) {
    if (String(problems) === String(this.#problems)) return;
    this.#problems = problems;
    const items = problems.map((problem) => h("li", {}, problem));
    const heading = h("b", {}, "Part of this figure’s settings could not be used.");
    fill(this.#messages, this.#offer, items.length > 0 && notice("error", heading, h("ul", { tabindex: 0 }, items)));
    if (items.length > 0) this.#emit("error", { message: problems.join("\n") });
  }

  /**
   * @param {string} type
   * @param {unknown} detail
   */
  #emit(type, detail) {
    // An error that bubbled would reach window.onerror as if a script had failed.
    const dispatch = () => this.dispatchEvent(new CustomEvent(type, { detail, bubbles: type !== "error" }));
    if (type === "change") this.#order.tell(/** @type {{model?: Model}} */ (detail).model, dispatch);
    else dispatch();
  }

  #resize() {
    this.#theme.update();
    const asked = this.#attributes.get("height") ?? "";
    const { height, beside = false } = layoutOf(this.#attributes, this.clientWidth, matchMedia("(pointer: coarse)").matches);
    this.#frame.classList.toggle("growing", asked === "auto");
    this.#frame.classList.toggle("beside", beside);
    this.#frame.classList.toggle("of-data", dataViews.includes(viewOf(this.#attributes)));
    this.#frame.style.setProperty("--height", `${parseFloat(asked) >= 100 ? parseFloat(asked) : Math.round(height)}px`);
  }
}

/**
 * @param {Omit<Setup, "services">} setup
 * @param {import("../engine/platform.js").DownloadListener} onDownload
 * @param {() => void} onLoadFailure
 */
async function showOwn(setup, onDownload, onLoadFailure) {
  const [services, show] = await Promise.all([
    borrowEngine(setup.signal, onDownload, onLoadFailure),
    dataViews.includes(viewOf(setup.attributes)) ? import("./data-view.js").then((it) => it.showDataView) : showModelView,
  ]);
  return show({ ...setup, services });
}

/**
 * A script that cannot be imported gives a TypeError.
 * @param {any} error
 */
function isMissingFile(error) {
  return error instanceof TypeError || error?.code === "load-failed";
}

/**
 * Notebooks and slides have shortcuts of one key, and cannot see that the focus is in a control of ours.
 * @param {KeyboardEvent} event
 */
function keepOwnKeys(event) {
  const inControl = /** @type {Element} */ (event.target).matches("input, select, textarea");
  const typed = inControl && !event.ctrlKey && !event.metaKey && event.key !== "Tab";
  if (typed || event.defaultPrevented) event.stopPropagation();
}
