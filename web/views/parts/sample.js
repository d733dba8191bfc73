/** The panel that draws a data set from a known field, to fit or to download. */

import { button, fill, h } from "../../ui/dom.js";
import { downloadCsv } from "../../ui/download.js";
import { errorSlot } from "../../ui/notice.js";

/** @import { Data, Model } from "../../engine/driftfield.js" */

/** @typedef {{name: string, data: Data, truth?: Model, wind?: Model}} Sample `truth` is the model it was drawn from. Of `wind`, only the velocity is true. */
/** @typedef {(sample: Sample) => unknown} OnSample */

/**
 * @param {object} options
 * @param {() => string} options.invitation What a sample will hold, and what it is for.
 * @param {() => Promise<Sample>} options.draw
 * @param {OnSample} [options.onSample] Takes a sample to be fitted. Without it, a sample can only be downloaded.
 * @param {HTMLElement[]} [options.choices] Stand before the buttons.
 */
export function createSampler({ invitation, draw, onSample, choices = [] }) {
  const status = h("span", { role: "status" });
  const problem = errorSlot();
  const invite = () => fill(status, invitation());

  let busy = false;
  /** @param {OnSample} use */
  const drawThen = (use) => async () => {
    if (busy) return;
    busy = true;
    problem.clear();
    fill(status, "Drawing the sample…");
    await draw().then(use).catch(problem.show);
    busy = false;
    invite();
  };

  invite();
  const actions = [onSample && button("Sample this field", drawThen(onSample)), button("Download as CSV", drawThen(save))];
  const element = h("div", { class: "sample" }, h("p", {}, h("b", {}, "Put it to the test. "), status), h("div", { class: "row" }, choices, actions, problem.element));
  return { element, invite };
}

/** @param {Sample} sample */
function save({ data }) {
  const columns = /** @type {const} */ (["x", "y", "z", "t", "value"]).filter((name) => data[name]?.length);
  const rows = Array.from(data.t, (_, i) => columns.map((name) => data[name]?.[i] ?? NaN));
  downloadCsv("driftfield-sample", { columns, rows });
}
