// Times the diagnostics in WebAssembly, on one thread, at 200,000 observations, in seconds of processor time: scripts/bench.sh diagnose.

import { load } from "../test/support/dist.js";
import { timed } from "./lib/timed.js";

const size = 200_000;
const term = { family: "l-matern", variance: 1, range: 100, smoothness: 0.7, velocity: [60, -20], spread: [[0.5, 0], [0, 0.5]] };
const model = { terms: [term], nugget: 0.1 };

/** Evenly spread fractions. Only the layout decides the time, so they serve as values too. */
const spread = (/** @type {number} */ i, /** @type {number} */ prime) => (i * Math.sqrt(prime)) % 1;

/** @param {number} places */
function dataAt(places) {
  const column = (/** @type {(i: number) => number} */ entry) => Float64Array.from({ length: size }, (_, i) => entry(i));
  return {
    x: column((i) => 1000 * spread(i % places, 2)),
    y: column((i) => 1000 * spread(i % places, 3)),
    t: column((i) => (places < size ? Math.floor(i / places) : 200 * spread(i, 5))),
    value: column((i) => Math.sin(i * i)),
  };
}

const df = await load({ workers: 1 });
const rows = {};
for (const [layout, places] of [["20 stations", 20], ["500 stations", 500], ["scattered", size]]) {
  const data = dataAt(places);
  rows[layout] = {};
  for (const call of ["symmetryTest", "asymmetry", "variogram", "residuals"]) {
    const { cpu } = await timed(() => df[call](call === "symmetryTest" ? { data } : { data, model }));
    rows[layout][call] = Number((cpu / 1000).toFixed(1));
  }
}
console.table(rows);
df.close();
