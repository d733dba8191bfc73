/** The numbers in the tutorial's prose. They follow its figures through the public events and API alone. */

import { load } from "../embed.js";
import { formatNumber } from "../ui/format.js";
import { coalesce } from "../ui/schedule.js";
import { switchThemeWith } from "../views/page/chrome.js";
import { keepForOffline } from "../views/page/offline.js";

/** @import { FamilyTerm, Fit } from "../engine/driftfield.js" */

/** @typedef {{terms: (FamilyTerm & {velocity: number[]})[]}} Model */
/** @typedef {(model: Model, lag: number) => {model?: Model, at: number[]}} Question A covariance that depends on a figure's state. */

/** @type {Question} */
const peak = ({ terms: [{ velocity }] }, lag) => ({ at: [velocity[0] * lag, velocity[1] * lag, lag] });

/** @type {Record<string, Record<string, Question>>} By the figure's id, and then by the number's name. */
const questions = {
  line: { east: () => ({ at: [1, 1] }), west: () => ({ at: [-1, 1] }) },
  sheet: { "frozen-peak": peak },
  gusts: { "gusty-peak": peak },
  grain: { close: () => ({ at: [0.1, 0, 0] }) },
  reach: {
    far: () => ({ at: [10, 0, 0] }),
    "far-matern": ({ terms: [{ tail: _, ...term }] }) => ({ model: { terms: [{ ...term, family: "l-matern" }] }, at: [10, 0, 0] }),
  },
};

const irishReadings = 72_314;

/** @type {ReturnType<typeof load> | undefined} */
let engine;

/**
 * @param {string} name
 * @param {string} text
 */
function write(name, text) {
  /** @type {HTMLElement} */ (document.querySelector(`[data-number="${name}"]`)).textContent = text;
}

/**
 * @param {HTMLElement & {model?: Model, ready?: Promise<unknown>}} figure
 * @param {Record<string, Question>} asked
 */
function follow(figure, asked) {
  let lag = 1;
  const answer = coalesce(async () => {
    for (const [name, question] of Object.entries(asked)) {
      if (!figure.model) return;
      const { model = figure.model, at } = question(figure.model, lag);
      const values = await (engine ??= load()).then((df) => df.covariance({ model, lags: [at] })).catch(() => [NaN]);
      write(name, values[0] >= 0.01 ? values[0].toFixed(name === "close" ? 3 : 2) : formatNumber(values[0], 2));
    }
  });
  figure.addEventListener("ready", answer);
  figure.addEventListener("change", (event) => {
    lag = /** @type {CustomEvent} */ (event).detail.lag;
    answer();
  });
  answer();
}

for (const [id, asked] of Object.entries(questions)) follow(/** @type {HTMLElement} */ (document.getElementById(id)), asked);

write("memory", formatNumber((8 * irishReadings ** 2) / 1e9, 2));

document.getElementById("irish-fit")?.addEventListener("fit", (event) => {
  const { drift } = /** @type {CustomEvent<Fit>} */ (event).detail;
  write("drift", drift.speed ? drift.text : "zero");
});

switchThemeWith(/** @type {HTMLElement} */ (document.querySelector('[data-action="theme"]')));
keepForOffline();
