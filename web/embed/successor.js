/** A figure shown by the release that the site has at present, for a page that was opened before that came out. */

import { distAddress } from "../engine/platform.js";

/** @import { DriftField } from "./element.js" */

/** @type {Promise<string> | undefined} The tag of that release's element. All the page's figures share it. */
let successor;

async function defineSuccessor() {
  const stamp = Date.now();
  const { DriftField } = await import(distAddress(`embed.js?at=${stamp}`).href);
  customElements.define(`drift-field-${stamp}`, class extends DriftField {});
  return `drift-field-${stamp}`;
}

/**
 * It uses only the public attributes, properties and events, which every release keeps.
 * @param {Omit<import("./element.js").Setup, "services">} setup
 * @returns {Promise<import("./element.js").Shown>}
 */
export async function showSuccessor({ body, attributes, data, emit }) {
  const tag = await (successor ??= defineSuccessor()).catch((error) => {
    successor = undefined;
    throw error;
  });
  const figure = /** @type {DriftField} */ (document.createElement(tag));
  for (const [name, text] of attributes) figure.setAttribute(name, text);
  if (data) figure.data = data;
  for (const type of ["change", "fit", "error"]) figure.addEventListener(type, (event) => emit(type, /** @type {CustomEvent} */ (event).detail));
  body.append(figure);
  return {
    ready: figure.ready,
    model: () => figure.model,
    setModel: async (model) => void (figure.model = model),
    async update(next, changed) {
      for (const name of [...changed, "theme", "height"]) {
        if (next.has(name)) figure.setAttribute(name, String(next.get(name)));
        else figure.removeAttribute(name);
      }
    },
    destroy: () => figure.remove(),
  };
}
