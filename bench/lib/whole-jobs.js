// The jobs of bench/jobs.js. The release reads and prepares their data, so that both builds get the same numbers.

import { readFile } from "node:fs/promises";
import { join } from "node:path";

/**
 * @typedef {(operation: string, request: object) => Promise<any>} Call
 * @typedef {object} Job
 * @property {string} title
 * @property {number} target The least ratio of the release's time to this build's.
 * @property {string} operation
 * @property {() => Promise<any>} request
 * @property {object} [judge] The method that scores both fits, with more conditioning than either had.
 */

const THREE_TERMS = ["l-matern", "l-matern", "station"];

/**
 * @param {Call} call The release's engine.
 * @param {string} examples The folder of the shipped examples.
 * @param {string} downloads The folder of the public files that docs/speed.md lists.
 * @returns {Record<string, Job>}
 */
export function wholeJobs(call, examples, downloads) {
  const example = async (/** @type {string} */ name, /** @type {string} */ preparation = "") =>
    call("example", { bytes: await readFile(join(examples, name)), preparation });
  /** @type {(name: string, reading: object, recipe: object) => Promise<any>} */
  const file = async (name, reading, recipe) =>
    call("prepare", { data: await call("read", { bytes: await readFile(join(downloads, name)), ...reading }), ...recipe });
  const wind = async () =>
    file("wind.data", { sites: await readFile(join(downloads, "wind-stations.csv")) }, { transform: "sqrt", harmonics: 3, siteMeans: true });
  const spread = [[0.7, 0.4], [0.4, 0.4]];
  const irishModel = { terms: [{ family: "l-matern", variance: 0.5, range: 10, smoothness: 0.4, velocity: [0.1, 0], spread }], nugget: 0.01 };
  const neighbours = (/** @type {number} */ neighbors) => ({ kind: "vecchia", neighbors });

  return {
    wind: {
      title: "`wind.data`: two `l-matern` and `station`", target: 15, operation: "fit", judge: neighbours(200),
      request: async () => ({ data: await wind(), terms: THREE_TERMS }),
    },
    colorado: {
      title: "`compare` on the Colorado temperatures", target: 8, operation: "compare", judge: { kind: "exact" },
      request: async () => ({ data: await file("noaa-cdo-colorado.csv", { value: "TMAX" }, { siteMeans: true }) }),
    },
    exact: {
      title: "the exact Irish likelihood", target: 10, operation: "logLikelihood",
      request: async () => ({ data: await example("irish-wind.json", "paper"), model: irishModel, mean: 0, method: { kind: "exact" } }),
    },
    radar: {
      title: "six radar scans: two `l-matern`", target: 15, operation: "fit", judge: neighbours(120),
      request: async () => ({ data: await file("knmi-20100826.csv.gz", { coordinates: "planar", value: "rain" }, { to: 50, transform: "sqrt" }), terms: ["l-matern", "l-matern"] }),
    },
    pm10: {
      title: "German PM10: two `l-matern` and `station`", target: 15, operation: "fit", judge: neighbours(200),
      request: async () => ({ data: await example("german-pm10.json"), terms: THREE_TERMS }),
    },
    temperature: {
      title: "the simulated temperatures at 150 neighbours", target: 5, operation: "fit", judge: neighbours(200),
      request: async () => ({ data: await example("simulated-temperature.json.gz"), terms: ["l-matern"], method: neighbours(150) }),
    },
  };
}

/**
 * Runs one job on two workers that start cold. The function is self-contained, so that it also runs in a page.
 * @param {{client: string, operation: string, request: string}} job `client` is the address of engine-client.js, and `request` is JSON.
 * @returns {Promise<{seconds: number, best?: {model: object, method: object}}>} `best` is the fit, or that of a comparison which has the least AIC.
 */
export async function runJob({ client, operation, request }) {
  const engine = (await import(client)).connect({ workers: 2 });
  const parsed = JSON.parse(request);
  const start = performance.now();
  const result = await engine.call(operation, parsed).finally(engine.close);
  const seconds = (performance.now() - start) / 1000;
  const fit = operation === "compare" ? result.fits.toSorted((/** @type {any} */ a, /** @type {any} */ b) => a.aic - b.aic)[0] : result;
  return { seconds, best: fit.model && { model: fit.model, method: fit.method } };
}

/** A request as text, which can be handed to a page. @param {object} request */
export function toJson(request) {
  return JSON.stringify(request, (_, value) => (value instanceof Float64Array ? Array.from(value) : value));
}
