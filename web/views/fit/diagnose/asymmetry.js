/** Whether the data drift: the test's verdict, a map of what lies upstream, and δ and δ̄ against position. */

import { minIndex, quantile } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { segmented } from "../../../ui/choice.js";
import { fill, h } from "../../../ui/dom.js";
import { optionalNumber } from "../../../ui/fields.js";
import { withUnit } from "../../../ui/format.js";
import { messageOf, noticesOf } from "../../../ui/notice.js";
import { fullSentence } from "../../../ui/words.js";
import { numberIn, oneOf } from "../../link/reader.js";
import { placeLabels } from "../coordinates.js";
import { dimensionOf } from "../slots.js";
import { createDotMap } from "./dot-map.js";
import { lagText } from "./lags.js";
import { createRunner, mainAxis, siteLabels, siteMenu } from "./parts.js";
import { deltaPlot, fewSites } from "./plots.js";
import { numberOf, settingIn, siteAmong, siteText, written } from "./settings.js";

/** @import { Asymmetry, SymmetryTest } from "../../../engine/driftfield.js" */
/** @import { Passage } from "../types.js" */

const allLags = 0;
const [lagNames, axisNames] = [["all", "1", "2", "3"], ["x", "y", "z"]];
const titles = { map: "Upstream and downstream", delta: "Seen from one station", mean: "Every station against the rest" };

/**
 * @param {import("./parts.js").Inquiry} inquiry
 * @param {import("./settings.js").Settings} [settings]
 * @returns {import("../share.js").Settable}
 */
export function asymmetryPanel(inquiry, settings = {}) {
  const { data, model, modelName, embedded, request, ask } = inquiry;
  const { units } = data;
  const labels = placeLabels(units).slice(0, dimensionOf(data));
  /** @type {{station?: number, axis?: number, lag?: number}} What the reader has chosen. */
  const chosen = {
    station: settingIn(settings, "station", siteAmong(data.sites)),
    lag: settingIn(settings, "lag", (text) => lagNames.indexOf(oneOf(lagNames)(text))),
    axis: settingIn(settings, "axis", (text) => axisNames.indexOf(oneOf(axisNames.slice(0, labels.length))(text))),
  };
  /** @type {{step?: number, test?: SymmetryTest, result?: Asymmetry, menu?: ReturnType<typeof siteMenu>}} */
  const known = {};
  /** @type {Passage[]} */
  let passages = [];

  const verdict = h("p", { class: "lede", role: "status" }, "Testing for a drift…");
  const map = createDotMap(inquiry, { title: titles.map, onPick: pick });
  const delta = createFigure({ title: titles.delta });
  const mean = createFigure({ title: titles.mean, aspect: 1.5 });
  const stationPlace = h("div");
  const lagChoice = segmented("Lag in time steps", [1, 2, 3, allLags].map((value) => ({ value, label: value ? `Lag ${value}` : "All" })), (lag) => choose({ lag }));
  const axisChoice = segmented("Axis", labels.map((label, value) => ({ value, label: label.split(" (")[0] })), (axis) => choose({ axis }));
  const step = optionalNumber(withUnit("Time step", units.time), { onChange: () => runner.run() });
  step.write(settingIn(settings, "timeStep", numberIn(0, 1e30)));
  const figures = h(
    "div",
    {},
    h("div", { class: "spread even" }, map.figure.element, delta.element),
    h("div", { class: "fields" }, stationPlace, lagChoice.element, labels.length > 1 && axisChoice.element, step.element),
    !embedded && h("div", { class: "spread even" }, mean.element, explanation()),
  );

  const runner = createRunner([figures], async () => {
    const timeStep = step.read();
    if (!known.test || timeStep !== known.step) {
      // Another step may bin scattered readings into other cells.
      if (timeStep !== known.step && known.result?.binned) chosen.station = known.menu = undefined;
      known.step = timeStep;
      known.test = await ask("symmetryTest", { ...request, timeStep }).catch((error) => void fill(verdict, `No test is possible. ${fullSentence(messageOf(error))}`));
      if (known.test) fill(verdict, known.test.conclusion);
    }
    const result = (known.result = await ask("asymmetry", { ...request, model, timeStep, station: chosen.station }));
    draw(result);
    return noticesOf(result, known.test);
  });

  /** @param {number} station */
  function pick(station) {
    chosen.station = station;
    runner.run();
  }

  /** @param {typeof chosen} choice */
  function choose(choice) {
    Object.assign(chosen, choice);
    if (known.result) draw(known.result);
  }

  /** @param {Asymmetry} result */
  function draw(result) {
    const { sites, station, lags, timeStep, binned } = result;
    const direction = known.test?.rejected ? known.test.direction : undefined;
    const few = sites.x.length <= fewSites;
    const { axis = direction ? mainAxis(direction, units) : 0, lag = sites.x.length <= 20 ? allLags : 1 } = chosen;
    const label = siteLabels(sites, binned ? undefined : data.sites.names, units);
    if (!known.menu) fill(stationPlace, (known.menu = siteMenu(binned ? "Cell" : "Station", sites.x.length, label, pick)).element);
    known.menu.set(chosen.station ?? station);
    lagChoice.set(lag);
    axisChoice.set(axis);
    step.suggest(timeStep);

    const shown = lags.filter((one) => lag === allLags || one.lag === lag);
    const layers = shown.map((one) => ({ ...one, label: `lag ${lagText(units, result, one.lag)}`, colour: one.lag - 1 }));
    const along = Array.from([sites.x, sites.y, sites.z][axis] ?? []);
    const expectation = model ? ` ${few ? "Rings" : "The smallest dots"} are what ${modelName} expects.` : "";
    const limit = quantile(shown[0].deltaBar, 0.98, (value) => Math.abs(value ?? 0)) || 1;
    const first = minIndex(shown[0].deltaBar, (value) => value ?? 0);
    const plots = [
      {
        title: titles.map,
        caption: `Mean δ at a lag of ${lagText(units, result, shown[0].lag)}. Blue places see a pattern before the rest, and warm ones after.${direction ? " The arrow is the drift." : ""}`,
        plot: map.show({
          ...{ x: sites.x, y: sites.y, values: shown[0].deltaBar, name: "mean δ", domain: [-limit, limit], label, chosen: station, direction },
          description: `Map of mean δ at ${along.length} sites. It is lowest, so farthest upstream, at ${label(first)}.`,
        }),
      },
      {
        title: titles.delta,
        caption: `Sites below 0 follow ${label(station)}, and sites above lead it. In a symmetric field they would scatter about 0.${expectation}`,
        plot: deltaPlot({
          ...{ x: along.map((at) => at - along[station]), axis: `${labels[axis]}, from ${label(station).slice(0, 24)}`, name: "δ", label },
          layers: layers.map((one) => ({ ...one, observed: one.delta })),
        }),
      },
      {
        title: titles.mean,
        caption: `A drift along this axis shows as a slope, rising downstream.${expectation}`,
        plot: deltaPlot({
          ...{ x: along, axis: labels[axis], name: "mean δ", label },
          layers: layers.map((one) => ({ ...one, observed: one.deltaBar, expected: one.expectedBar })),
        }),
      },
    ];
    map.figure.setCaption(`${plots[0].caption} Press a place to measure from it.`);
    [delta, mean].forEach((figure, i) => {
      figure.show(plots[i + 1].plot);
      figure.setCaption(plots[i + 1].caption);
    });
    passages = [{ title: "Does it move?", paragraphs: [verdict.textContent ?? ""], plots }];
  }

  runner.run();
  return {
    element: h("div", { class: "diagnosis-panel" }, verdict, figures, runner.element),
    settings: () =>
      written({
        station: siteText(chosen.station, known.result?.binned ? undefined : data.sites.names),
        lag: lagNames[chosen.lag ?? -1],
        axis: axisNames[chosen.axis ?? -1],
        timeStep: numberOf(step),
      }),
    summary: () => runner.done().then(() => passages),
    destroy: () => [map.figure, delta, mean].forEach((figure) => figure.destroy()),
  };
}

function explanation() {
  return h(
    "div",
    { class: "explanation" },
    h("p", { class: "figure-title" }, "What δ measures"),
    h(
      "p",
      {},
      "Guess a site’s next reading from the station’s present one, and then the other way round. δ is how much worse the first guess is, " +
        "in half its mean squared error. If patterns pass the station and then the site, the first guess is the better, and δ is negative.",
    ),
    h("p", { class: "figure-title" }, "What the test does"),
    h(
      "p",
      {},
      "It sets every pair of readings against its mirror image, one time step after another, and asks whether the imbalance " +
        "keeps one direction. It allows for neighbouring sites and successive times being alike, and it assumes no model.",
    ),
  );
}
