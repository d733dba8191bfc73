// The jobs of bench/release.js. Each takes about a second at most, so that it can be timed many times.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { dist } from "../../test/support/dist.js";
import { drifting, scatteredSample } from "../../test/support/samples.js";

/** @typedef {{operation: string, request: (count: number) => object}} Job `count` is how often it has been run. */

/** A little different at each call, as in a fit or under a slider, so that no table is reused. @type {(term: any, count: number) => object} */
const modelAt = (term, count) => ({ terms: [{ ...term, smoothness: term.smoothness + (count % 50) / 1000 }], nugget: 0.02 });

/**
 * @param {{call: (operation: string, request: object) => Promise<any>}} engine Makes the data.
 * @returns {Promise<Record<string, Job>>}
 */
export async function releaseJobs({ call }) {
  const df = { simulate: (/** @type {object} */ request) => call("simulate", request) };
  const [few, scattered] = [await scatteredSample(df, 300), await scatteredSample(df, 8000)];
  const wind = await call("example", { bytes: await readFile(join(dist, "examples/irish-wind.json")), preparation: "anomalies" });
  /** @param {(row: number) => boolean} keep */
  const windRows = (keep) => Object.fromEntries(["x", "y", "t", "value"].map((name) => [name, wind[name].filter((/** @type {number} */ _, /** @type {number} */ i) => keep(i))]));
  const [panel, year, gappy] = [windRows(() => true), windRows((i) => wind.t[i] < wind.t[0] + 365), windRows((i) => wind.t[i] < wind.t[0] + 1200 && i % 97 > 0)];

  const [term] = drifting.terms;
  const windTerm = { ...term, variance: 0.6, range: 6, smoothness: 0.5, velocity: [2, 0] };
  const vecchia = { kind: "vecchia", neighbors: 30, timeScale: 1 };
  const raster = (/** @type {number} */ side) => ({ origin: [-3, -3, 1], across: [6 / side, 0, 0], up: [0, 6 / side, 0], width: side, height: side });
  const table = new TextEncoder().encode(["x,y,t,value", ...Array.from(panel.t, (t, i) => [panel.x[i], panel.y[i], t, panel.value[i]].join())].join("\n"));

  /** @type {(operation: string, term: object, request: object) => Job} */
  const job = (operation, term, request) => ({ operation, request: (count) => ({ ...request, model: modelAt(term, count) }) });
  /** @type {(operation: string, request: object) => Job} */
  const plain = (operation, request) => ({ operation, request: () => request });
  return {
    "Vecchia, scattered": job("logLikelihood", term, { data: scattered, mean: 0, method: vecchia }),
    "Vecchia, scattered, with gradient": job("likelihoodGradient", term, { data: scattered, mean: 0, method: vecchia }),
    // Another mean is other data to the engine, so no plan is reused.
    "Vecchia, scattered, from cold": { operation: "logLikelihood", request: (mean) => ({ data: scattered, model: drifting, mean, method: { kind: "vecchia", neighbors: 30 } }) },
    "Vecchia, stations": job("logLikelihood", windTerm, { data: gappy, mean: 0, method: vecchia }),
    "Vecchia, stations, with gradient": job("likelihoodGradient", windTerm, { data: gappy, mean: 0, method: vecchia }),
    "window, with gradient": job("likelihoodGradient", windTerm, { data: panel, mean: 0, method: { kind: "window", lags: 13 } }),
    "exact panel": job("logLikelihood", windTerm, { data: year, mean: 0, method: { kind: "exact" } }),
    "fit, Irish wind": plain("fit", { data: panel, terms: ["l-matern"] }),
    "fit, scattered": plain("fit", { data: await scatteredSample(df, 120), terms: ["metric"], method: { kind: "vecchia", neighbors: 10 } }),
    predict: job("predict", term, { data: scattered, mean: 0, at: { x: few.x, y: few.y, t: few.t.map((t) => t + 0.5) } }),
    "cross-validate": job("crossValidate", windTerm, { data: year, by: "station" }),
    simulate: job("simulate", term, { at: { x: scattered.x, y: scattered.y, t: scattered.t }, method: { kind: "waves", waves: 512 } }),
    variogram: job("variogram", windTerm, { data: panel }),
    residuals: job("residuals", windTerm, { data: year, neighbors: 30 }),
    read: plain("read", { bytes: table }),
    "grid redraw": job("grid", { ...term, family: "l-ch", tail: 0.8 }, raster(256)),
    field: job("field", term, { seed: 1, ...raster(192) }),
  };
}
