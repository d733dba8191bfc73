/** A view of a data set in a <drift-field>. It works in memory, and leaves the host's storage alone. */

import { h } from "../ui/dom.js";
import { mountAnalysis } from "../views/fit/embed.js";
import { exampleNamed, takeSource } from "../views/fit/source.js";
import { dataSettings, lookAttributes, parseModel, readerOf, viewOf } from "../views/share/attributes.js";
import { fileOptions } from "../views/share/data-options.js";
import { attributeFor } from "../views/share/snippets.js";

/** @import { Model } from "../engine/driftfield.js" */
/** @import { Pairs } from "../views/link/reader.js" */
/** @import { Attributes } from "../views/share/attributes.js" */

/**
 * @param {import("./element.js").Setup} setup
 * @returns {Promise<import("./element.js").Shown>}
 */
export async function showDataView({ body, attributes, data, model: given, services, signal, report, emit }) {
  const view = viewOf(attributes);
  const takesModel = ["diagnostic", "forecast"].includes(view);

  /**
   * Reports what is wrong with some attributes, and returns what they ask for.
   * @param {Attributes} latest
   */
  async function read(latest) {
    const reader = await readerOf(latest, services.families);
    const source = await takeSource(reader, view);
    /** @type {Record<string, string>} */
    const options = {};
    for (const name of ["panel", ...dataSettings[view]]) await reader.take(name, "", (text) => (options[name] = text));
    const terms = (await reader.take("terms", "", String)).match(/[^\s+,]+/g) ?? undefined;
    /** @type {Model | undefined} */
    const model = takesModel ? await reader.take("model", undefined, parseModel) : undefined;
    report(reader.problems());
    return { source: data ? { ...source, data } : source, options, terms, model };
  }

  const asked = await read(attributes);
  signal.throwIfAborted();
  /** The model that the host has given, and the one that is shown. */
  let imposed = takesModel ? (given ?? asked.model) : undefined;
  let model = imposed;
  /** @type {string | undefined} The address of a fit that was made here. */
  let made;
  let packing = Promise.resolve();
  let fits = 0;
  const awaited = h("p", { class: "awaited" }, h("b", {}, exampleNamed(asked.source.data)?.name), "The fit runs in your browser, and its result appears here.");
  const mount = () =>
    mountAnalysis(body, {
      ...{ ...asked, engine: services.engine, view, model: imposed },
      onFit(fit) {
        model = fit.model;
        awaited.remove();
        body.classList.remove("awaiting");
        if (fits++ > 0 || asked.source.fit === undefined) {
          packing = handle.inlineFit().then((address) => void (made = address));
          // Share reports a failure, when it is pressed.
          packing.catch(() => {});
        }
        emit("fit", structuredClone(fit));
      },
    });
  // The titles within a figure have no place in the outline of its host.
  const titles = new MutationObserver(() => body.querySelectorAll("h2, h3, h4, h5").forEach((title) => (title.role = "none")));
  titles.observe(body, { childList: true, subtree: true });
  let handle = mount();

  /** @param {Model | undefined} next */
  async function setModel(next) {
    if (!takesModel) throw new Error(`the ${view} view finds its own model: choose its families with terms, or give a saved fit in fit`);
    if (JSON.stringify(next) === JSON.stringify(model)) return;
    asked.options = { ...asked.options, ...handle.settings() };
    [model, imposed, made, fits] = [next, next, undefined, 0];
    handle.destroy();
    handle = mount();
    await handle.ready;
  }

  function shared() {
    const chosen = handle.settings();
    const replaced = [...lookAttributes, "view", "model", ...(chosen ? dataSettings[view].map(attributeFor) : []), ...(made ? ["fit"] : []), ...(data ? ["data"] : [])];
    /** @type {Pairs} */
    const kept = [...attributes].filter(([name]) => !replaced.includes(name)).map(([name, text]) => [name, isAddress(name, text) ? absolute(text) : text]);
    // A saved fit brings no default example with it.
    if (made && !attributes.has("data") && typeof asked.source.data === "string") kept.push(["data", asked.source.data]);
    if (imposed) kept.push(["model", JSON.stringify(imposed)]);
    if (made) kept.push(["fit", made]);
    return { view, keys: Object.entries(chosen ?? {}), attributes: kept, lacksTable: Boolean(data) };
  }

  return {
    ready: handle.ready.then(() => {
      if (view !== "fit" || model) return packing.catch(() => {});
      body.classList.add("awaiting");
      body.append(awaited);
    }),
    destroy() {
      titles.disconnect();
      handle.destroy();
    },
    model: () => model,
    setModel,
    async update(latest, changed) {
      const next = await read((attributes = latest));
      if (changed.includes("model") && takesModel) await setModel(next.model);
    },
    shared,
    settled: () => packing,
  };
}

/**
 * @param {string} name
 * @param {string} text
 */
function isAddress(name, text) {
  return name === "data" ? !exampleNamed(text) : ["fit", ...fileOptions.map(attributeFor)].includes(name);
}

/** @param {string} address It may be relative to the host's page, which another page cannot know. */
function absolute(address) {
  return h("a", { href: address }).href;
}
