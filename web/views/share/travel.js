/** What of a view reaches other people, and the sentences that say what does not. */

import { dataViews } from "./attributes.js";
import { isInline } from "./inline-fit.js";

/** @import { Shared } from "./snippets.js" */

const standIn = "https://example.org/your-table.csv";
const withField = ["field", "explorer", "mixture"];

/**
 * Without its table, a view falls back on its fit. Without that too, it is not complete.
 * @param {Shared} shared
 * @returns {{shared: Shared, isComplete: boolean, sentences: string[]}}
 */
export function travelling(shared) {
  const { view, keys, attributes = [], lacksTable } = shared;
  const given = new Map(attributes);
  const sentences = [];
  if (!dataViews.includes(view)) {
    const isPlaying = withField.includes(view) && !keys.some(([key]) => /^(mix\.)?time$/.test(key));
    if (isPlaying) sentences.push("A field that is playing starts from its beginning. Pause it first to share one moment.");
    sentences.push(shared.section ? "The controls, height and theme are for the tag and the iframe. The link opens Driftfield’s own page, with these settings." : "");
    sentences.push("Where a narrow screen shows one plot at a time, the first is shown.");
    return { shared, isComplete: true, sentences: sentences.filter(Boolean) };
  }

  const hasFit = given.has("fit");
  if (lacksTable) {
    sentences.push(
      hasFit
        ? "Your readings stay on this computer, so only the result of the fit is shown, without maps, diagnostics or forecasts. To show those, publish the table and give its address."
        : "Your readings stay on this computer, and this view cannot be drawn without them. Publish the table and give its address: the columns and the preparation are already written.",
    );
  } else if (/[./:]/.test(given.get("data") ?? "")) {
    sentences.push("The table is fetched from its address, which everyone can see. For the link and the iframe, its server must send Access-Control-Allow-Origin.");
    if (!given.has("sites")) sentences.push("If the stations are in a file of their own, add its address as sites.");
  }
  if (isInline(given.get("fit") ?? "")) sentences.push("The fit is packed into the text. It holds no table, but its notes and recipe may name stations and wild readings.");
  sentences.push("Other data sets and fits, comparisons, and choices that have not been fitted yet stay behind.");

  if (!lacksTable) return { shared, isComplete: true, sentences };
  if (hasFit) return { shared: { view: "fit", keys: [], attributes: attributes.filter(([name]) => ["fit", "theme", "height"].includes(name)) }, isComplete: true, sentences };
  return { shared: { ...shared, attributes: [["data", standIn], ...attributes] }, isComplete: false, sentences };
}
