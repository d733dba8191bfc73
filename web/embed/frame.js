/** The page of an iframe: one <drift-field>, whose attributes are the keys of the address. */

import { isSetting } from "../views/share/attributes.js";
import { attributeFor } from "../views/share/snippets.js";

const figure = document.createElement("drift-field");
for (const [key, text] of new URLSearchParams(location.search)) {
  const name = attributeFor(key);
  // An address may choose settings, and nothing else that an attribute can do.
  if (name !== "page" && /^[a-z][a-z\d-]*$/.test(name) && isSetting(name)) figure.setAttribute(name, text);
}
document.documentElement.classList.toggle("alone", window === top);
document.querySelector("main")?.append(figure);
