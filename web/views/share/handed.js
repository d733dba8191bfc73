/** An address that holds a figure's attributes: that of an iframe, or of an analysis handed to the page. */

import { dataViews } from "./attributes.js";
import { attributeFor } from "./snippets.js";

/**
 * The attributes in the present address. A fit that travels inline is in its fragment, which has no limit of length.
 * @returns {import("./attributes.js").Attributes}
 */
export function attributesInAddress() {
  const inFragment = location.hash.startsWith("#fit=") ? new URLSearchParams(location.hash.slice(1)) : [];
  const pairs = [...new URLSearchParams(location.search), ...inFragment];
  return new Map(pairs.filter(([key]) => key !== "page").map(([key, text]) => [attributeFor(key), text]));
}

/** If the page's address holds a view of a data set, returns its attributes and leaves the address of Analyse in its place. */
export function takeSharedAnalysis() {
  const attributes = attributesInAddress();
  if (!dataViews.includes(attributes.get("view") ?? "")) return undefined;
  history.replaceState(null, "", `${location.pathname}#fit`);
  return attributes;
}
