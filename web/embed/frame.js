/** The page of an iframe: one <drift-field>, whose attributes are the keys of the address. */

import { isSetting } from "../views/share/attributes.js";
import { attributesInAddress } from "../views/share/handed.js";
import { previewName } from "../views/share/snippets.js";

const figure = document.createElement("drift-field");
for (const [name, text] of attributesInAddress()) {
  // An address may choose settings, and nothing else that an attribute can do.
  if (/^[a-z][a-z\d-]*$/.test(name) && isSetting(name)) figure.setAttribute(name, text);
}
document.documentElement.classList.toggle("alone", window === top);
document.querySelector("main")?.append(figure);

/** Tells Share's dialog how tall the frame must be for nothing in it to scroll. */
function reportShortfall() {
  const parts = figure.shadowRoot?.querySelectorAll(".body, .bench-controls") ?? [];
  const hidden = Math.max(0, ...[...parts].map((part) => part.scrollHeight - part.clientHeight));
  if (hidden > 1) parent.postMessage({ needs: innerHeight + hidden }, "*");
}
if (window.name === previewName) setInterval(reportShortfall, 200);
