import { button, fill, h, quietButton } from "../../ui/dom.js";
import { frameHeight } from "./size.js";
import { isHosted, snippetsFor } from "./snippets.js";

/**
 * @param {HTMLElement} parent Holds the dialog while it is open, so that it has the view's styles.
 * @param {import("./snippets.js").Shared} shared
 */
export function showShareDialog(parent, shared) {
  const { home, link, tag, iframe } = snippetsFor(shared, frameHeight(shared));
  const caveat = caveatFor(home);
  /** @type {HTMLDialogElement} */
  const dialog = h(
    "dialog",
    { "aria-label": "Share this view", closedby: "any", onclose: () => dialog.remove() },
    h(
      "div",
      { class: "share-head" },
      h("b", {}, "Share this view"),
      quietButton("Close", () => dialog.close()),
    ),
    h("p", { class: "hint" }, "Each of these holds the settings that you see. None holds your data."),
    snippet("Link", "to send", link, 2),
    snippet("Tag", "for your own page, notebook or slides", tag, 4),
    snippet("Iframe", "for sites that allow no scripts", iframe, 3),
    caveat && h("p", { class: "notice warning" }, caveat),
  );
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
 * @param {string} text
 * @param {number} rows
 */
function snippet(name, use, text, rows) {
  const box = h("textarea", { readonly: true, rows, spellcheck: "false", "aria-label": name }, text);
  const status = h("span", { class: "hint", role: "status" });
  async function copy() {
    box.select();
    try {
      await navigator.clipboard.writeText(text);
      fill(status, "Copied");
    } catch {
      // Frames and plain HTTP have no clipboard of the newer kind.
      fill(status, document.execCommand("copy") ? "Copied" : "Selected: copy it with your keyboard");
    }
  }
  const label = h("span", {}, h("b", {}, name), " ", h("span", { class: "hint" }, use));
  const action = button("Copy", copy, { "aria-label": `Copy the ${name.toLowerCase()}` });
  return h("div", { class: "snippet" }, h("div", { class: "share-head" }, label, status, action), box);
}
