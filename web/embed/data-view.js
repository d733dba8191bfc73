/** A view of a data set in a <drift-field>. It works in memory, and leaves the host's storage alone. */

import { examples } from "../engine/examples.js";
import { h } from "../ui/dom.js";
import { mountAnalysis } from "../views/fit/embed.js";
import { parseModel, readerOf, viewOf } from "../views/share/attributes.js";

/** @import { Model } from "../engine/driftfield.js" */

/**
 * @param {import("./element.js").Setup} setup
 * @returns {Promise<import("./element.js").Shown>}
 */
export async function showDataView({ body, attributes, data, model: given, services, signal, report, emit }) {
  const view = /** @type {"fit" | "diagnostic" | "forecast"} */ (viewOf(attributes));

  /**
   * Reports what is wrong with some attributes, and returns their model.
   * @param {import("../views/share/attributes.js").Attributes} latest
   * @returns {Promise<Model | undefined>}
   */
  async function read(latest) {
    const reader = await readerOf(latest, services.families);
    for (const name of ["data", "terms", "panel"]) await reader.take(name, "", String);
    const found = view === "fit" ? undefined : await reader.take("model", undefined, parseModel);
    report(reader.problems());
    return found;
  }

  const written = await read(attributes);
  signal.throwIfAborted();
  let model = view === "fit" ? undefined : (given ?? written);
  const panel = attributes.get("panel");
  const example = data ? undefined : examples.find(({ id }) => id === (attributes.get("data") ?? examples[0].id));
  const awaited = h("p", { class: "awaited" }, h("b", {}, example?.name), "The fit runs in your browser, and its result appears here.");
  const mount = () =>
    mountAnalysis(body, {
      engine: services.engine,
      view,
      model,
      data: data ?? attributes.get("data"),
      terms: attributes.get("terms")?.match(/[^\s+,]+/g) ?? undefined,
      options: panel ? { panel } : undefined,
      onFit(fit) {
        model = fit.model;
        awaited.remove();
        emit("fit", structuredClone(fit));
      },
    });
  // The titles within a figure have no place in the outline of its host.
  const titles = new MutationObserver(() => body.querySelectorAll("h3, h4, h5").forEach((title) => (title.role = "none")));
  titles.observe(body, { childList: true, subtree: true });
  let handle = mount();

  /** @param {Model | undefined} next */
  async function setModel(next) {
    if (view === "fit") throw new Error("the fit view finds its own model: choose its families with terms");
    if (JSON.stringify(next) === JSON.stringify(model)) return;
    model = next;
    handle.destroy();
    handle = mount();
    await handle.ready;
  }

  // The address of a table may be private, so only the name of an example is passed on.
  const isPublic = (/** @type {[string, string]} */ [name]) =>
    name === "data" ? example : ["terms", "panel", "model"].includes(name);
  return {
    ready: handle.ready.then(() => view === "fit" && body.append(awaited)),
    destroy() {
      titles.disconnect();
      handle.destroy();
    },
    model: () => model,
    setModel,
    async update(latest, changed) {
      const next = await read((attributes = latest));
      if (changed.includes("model") && view !== "fit") await setModel(next);
    },
    shared: () => ({ view, keys: [], attributes: [...attributes].filter(isPublic) }),
  };
}
