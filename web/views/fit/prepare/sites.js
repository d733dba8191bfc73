/** A list of the sites to keep. */

import { fill, h, quietButton } from "../../../ui/dom.js";
import { formatNumber } from "../../../ui/format.js";
import { counted } from "../../../ui/words.js";
import { nameOf } from "../coordinates.js";

/** @import { DataSet, Preparation } from "../../../engine/driftfield.js" */

/** More places than this are scattered points rather than stations. */
const mostListed = 1500;

/** @param {DataSet} data */
export function siteChooser({ sites: { x, y, names = [], counts }, units }) {
  if (x.length < 2 || x.length > mostListed) return undefined;
  const folded = names.map((name) => name.toLowerCase());
  const sites = x.map((_, i) => {
    const isUnique = names[i] && folded.indexOf(folded[i]) === folded.lastIndexOf(folded[i]);
    const place = nameOf({ x: x[i], y: y?.[i] }, units);
    const label = isUnique ? names[i] : `${names[i] ?? ""} ${place}`;
    return { key: isUnique ? names[i] : i + 1, label, count: counts[i], input: h("input", { type: "checkbox" }) };
  });
  const summary = h("summary");
  const list = (names.length ? sites.toSorted((a, b) => a.label.localeCompare(b.label, "en", { numeric: true })) : sites).map(
    ({ input, label, count }) => h("label", { class: "check" }, input, h("span", {}, label), h("span", { class: "hint" }, formatNumber(count))),
  );
  const element = h(
    "details",
    { class: "sites", onchange: tally },
    summary,
    h("div", { class: "row links" }, quietButton("All", () => setAll(true)), quietButton("None", () => setAll(false))),
    h("div", { class: "site-list", role: "group", "aria-label": "Sites to keep, with their numbers of observations" }, list),
  );

  /** @param {boolean} kept */
  function keys(kept) {
    return sites.filter(({ input }) => input.checked === kept).map(({ key }) => key);
  }

  function tally() {
    const all = counted(sites.length, "site");
    fill(summary, keys(false).length ? `${formatNumber(keys(true).length)} of ${all}` : `All ${all}`);
  }

  /** @param {boolean} kept */
  function setAll(kept) {
    for (const { input } of sites) input.checked = kept;
    element.dispatchEvent(new Event("change", { bubbles: true }));
  }

  return {
    element,
    /** @returns {Preparation} The shorter of the two lists. */
    read() {
      const [only, omit] = [keys(true), keys(false)];
      if (!only.length) throw new Error("no site is ticked: keep at least one");
      return only.length < omit.length ? { only } : { omit };
    },
    /** @param {Preparation} options */
    write({ only, omit }) {
      for (const { key, input } of sites) input.checked = !omit?.includes(key) && (!only?.length || only.includes(key));
      tally();
    },
  };
}
