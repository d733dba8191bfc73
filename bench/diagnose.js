// Measures the diagnostics in WebAssembly, on one thread, in seconds of processor time:
//   scripts/bench.sh diagnose                   each of them, at 200,000 observations
//   scripts/bench.sh diagnose growth            the variogram, at 40,000 and at 400,000
//   scripts/bench.sh diagnose memory [PLACES]   the memory of the residuals, at 2 million

import { load } from "../test/support/dist.js";
import { timed } from "./lib/timed.js";

const term = { family: "l-matern", variance: 1, range: 100, smoothness: 0.7, velocity: [60, -20], spread: [[0.5, 0], [0, 0.5]] };
const model = { terms: [term], nugget: 0.1 };

/** Evenly spread fractions. Only the layout decides the time, so they serve as values too. */
const spread = (/** @type {number} */ i, /** @type {number} */ prime) => (i * Math.sqrt(prime)) % 1;

/**
 * @param {number} places
 * @param {number} size
 */
function dataAt(places, size) {
  const column = (/** @type {(i: number) => number} */ entry) => Float64Array.from({ length: size }, (_, i) => entry(i));
  return {
    x: column((i) => 1000 * spread(i % places, 2)),
    y: column((i) => 1000 * spread(i % places, 3)),
    t: column((i) => (places < size ? Math.floor(i / places) : 200 * spread(i, 5))),
    value: column((i) => Math.sin(i * i)),
  };
}

const df = await load({ workers: 1 });
const seconds = async (/** @type {() => Promise<unknown>} */ run, repeats = 1) => Number(((await timed(run, repeats)).cpu / 1000).toFixed(2));

async function times() {
  const [size, rows] = [200_000, {}];
  for (const [layout, places] of [["20 stations", 20], ["500 stations", 500], ["scattered", size]]) {
    const data = dataAt(places, size);
    rows[layout] = {};
    for (const call of ["symmetryTest", "asymmetry", "variogram", "residuals"]) {
      rows[layout][call] = await seconds(() => df[call](call === "symmetryTest" ? { data } : { data, model }));
    }
  }
  return rows;
}

async function growth() {
  /** @type {Record<string, (size: number) => object>} */
  const layouts = {
    "20 stations": (size) => dataAt(20, size),
    "100 times": (size) => dataAt(size / 100, size),
    "4 times": (size) => dataAt(size / 4, size),
    "1 time": (size) => ({ ...dataAt(size, size), t: new Float64Array(size) }),
    scattered: (size) => dataAt(size, size),
  };
  const rows = {};
  await df.variogram({ data: dataAt(200, 40_000) }); // so that the code is compiled
  for (const [layout, make] of Object.entries(layouts)) {
    const [few, many] = [make(40_000), make(400_000)];
    const [short, long] = [await seconds(() => df.variogram({ data: few }), 3), await seconds(() => df.variogram({ data: many }))];
    rows[layout] = { "40,000": short, "400,000": long, ratio: Number((long / short).toFixed(1)) };
    if (long > 13 * short) process.exitCode = 1;
  }
  return rows;
}

/** The peak is that of the whole process, so it counts Node and the caller's arrays too. */
async function memory(places = "500") {
  const data = dataAt(Number(places), 2_000_000);
  const time = await seconds(() => df.residuals({ data, model, neighbors: 30 }));
  const peak = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
  if (peak >= 1000) process.exitCode = 1;
  return { [`${places} places`]: { seconds: time, MB: peak } };
}

const [part = "times", ...options] = process.argv.slice(2);
console.table(await { times, growth, memory }[part](...options));
df.close();
