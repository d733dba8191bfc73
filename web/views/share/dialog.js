/** Share's dialog: the figure as others will see it, the choices that shape it, and the three ways to take it along. */

import { button, fill, h, quietButton } from "../../ui/dom.js";
import { shareChoices } from "./choices.js";
import { createPreview } from "./preview.js";
import { frameHeight } from "./size.js";
import { frameAddress, isHosted, snippetsFor } from "./snippets.js";
import { travelling } from "./travel.js";

/** Beyond this many pixels, a figure scrolls within its iframe. */
const tallest = 2400;

/**
 * @param {HTMLElement} parent Holds the dialog while it is open, so that it has the view's styles.
 * @param {import("./snippets.js").Shared} seen
 */
export function showShareDialog(parent, seen) {
  /** The height that the preview has turned out to need, where the estimate was short. */
  let needed = 0;
  const preview = createPreview((height) => {
    const enough = Math.min(10 * Math.ceil(height / 10), tallest);
    if (choices.height() || enough <= needed) return;
    needed = enough;
    update();
  });
  const choices = shareChoices(seen, () => {
    needed = 0;
    update();
  });
  const limits = h("ul", { class: "share-limits", "aria-label": "What does not travel" });
  const snippets = {
    link: snippet("Link", "to send", 2),
    tag: snippet("Tag", "for your own page, notebook or slides", 5),
    iframe: snippet("Iframe", "for sites that allow no scripts", 5),
  };
  const caveat = h("p", { class: "notice info" });

  function update() {
    const { shared, isComplete, sentences } = travelling(choices.shared());
    const height = choices.height() ?? Math.max(frameHeight(shared), needed);
    const written = snippetsFor(shared, height);
    for (const name of /** @type {const} */ (["link", "tag", "iframe"])) snippets[name].show(written[name]);
    choices.suggestHeight(height);
    preview.show(isComplete ? frameAddress(shared) : undefined, height);
    fill(limits, sentences.map((sentence) => h("li", {}, sentence)));
    fill(caveat, caveatFor(written.home));
    caveat.hidden = !caveat.textContent;
  }

  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { "aria-label": "Share this view", closedby: "any", onclose: () => [preview.destroy(), dialog.remove()] },
    h("div", { class: "share-head" }, h("b", {}, "Share this view"), quietButton("Close", () => dialog.close())),
    h(
      "div",
      { class: "share-columns" },
      h("div", {}, preview.element, choices.element),
      h("div", {}, Object.values(snippets).map(({ element }) => element), h("p", { class: "share-title" }, h("b", {}, "What does not travel")), limits, caveat),
    ),
  );
  update();
  parent.append(dialog);
  dialog.showModal();
}

/** @param {string} home */
function caveatFor(home) {
  if (!isHosted()) return `This copy is a file on your computer. Replace ${home} with the address of a hosted one.`;
  const local = ["127.0.0.1", "localhost", "[::1]"].includes(new URL(home).hostname);
  return local && "These addresses work only on this computer. For other people, put dist/ on any static host.";
}

/**
 * @param {string} name
 * @param {string} use
 * @param {number} rows
 */
function snippet(name, use, rows) {
  const box = h("textarea", { readonly: true, rows, spellcheck: "false", "aria-label": name });
  const status = h("span", { class: "hint", role: "status" });
  async function copy() {
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
      fill(status, "Copied");
    } catch {
      // Frames and plain HTTP have no clipboard of the newer kind.
      fill(status, document.execCommand("copy") ? "Copied" : "Selected: copy it with your keyboard");
    }
  }
  const label = h("span", {}, h("b", {}, name), " ", h("span", { class: "hint" }, use));
  const action = button("Copy", copy, { "aria-label": `Copy the ${name.toLowerCase()}` });
  return {
    element: h("div", { class: "snippet" }, h("div", { class: "share-head" }, label, status, action), box),
    /** @param {string} text */
    show(text) {
      if (box.value === text) return;
      box.value = text;
      fill(status);
    },
  };
}
