// Times the fit of a velocity field beside that of a constant velocity, in the built WebAssembly on two workers.

import { load } from "../test/support/dist.js";
import { timed } from "./lib/timed.js";

const df = await load({ workers: 2 });
const texture = { terms: [{ family: "metric", variance: 1, range: 3, smoothness: 1, timeRange: 10 }], nugget: 0.01 };

/**
 * Reads at some sites a slowly changing texture that a wind carries.
 * @param {number[][]} sites
 * @param {number} times
 * @param {(x: number, y: number, t: number) => number[]} origin where the parcel at a point was at time 0
 */
async function film(sites, times, origin) {
  const points = Array.from({ length: sites.length * times }, (_, i) => [...sites[i % sites.length], Math.floor(i / sites.length)]);
  const [x, y, t] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  const origins = points.map(([x, y, t]) => origin(x, y, t));
  const { value } = await df.simulate({ model: texture, at: { x: origins.map(([x]) => x), y: origins.map(([, y]) => y), t }, seed: 1 });
  return { x, y, t, value };
}

const turn = (2 * Math.PI) / 120;
const cells = Array.from({ length: 1600 }, (_, i) => [(i % 40) - 19.5, Math.floor(i / 40) - 19.5]);
const stations = Array.from({ length: 40 }, (_, i) => [10 * ((i * Math.SQRT2) % 1), 10 * ((i * Math.sqrt(3)) % 1)]);
const rotation = await film(cells, 8, (x, y, t) => [Math.cos(t / 10) * x + Math.sin(t / 10) * y, Math.cos(t / 10) * y - Math.sin(t / 10) * x]);
const veering = await film(stations, 120, (x, y, t) => [x - Math.sin(turn * t) / turn, y + Math.cos(turn * t) / turn]);
const covariates = { u: veering.t.map((t) => 4 * Math.cos(turn * t)), v: veering.t.map((t) => 4 * Math.sin(turn * t)) };

await df.fit({ data: await film(stations, 20, (x, y, t) => [x - t, y]), terms: [{ family: "l-matern", flow: "time" }] }); // warms the code up
console.log("| data | flow | constant, s | flow, s | ratio | ratio of processor times |\n|---|---|---|---|---|---|");
for (const [label, data, flows] of /** @type {const} */ ([
  ["a rotation, 8 scans of 40 × 40", rotation, ["space", "space-time"]],
  ["a veering wind, 40 stations × 120 times", { ...veering, covariates }, ["time", "space-time", { covariates: ["u", "v"] }]],
])) {
  const constant = await timed(() => df.fit({ data, terms: ["l-matern"] }));
  for (const flow of flows) {
    const varying = await timed(() => df.fit({ data, terms: [{ family: "l-matern", flow: /** @type {any} */ (flow) }] }));
    const figures = [constant.wall / 1000, varying.wall / 1000, varying.wall / constant.wall, varying.cpu / constant.cpu];
    console.log(`| ${label} | ${typeof flow === "string" ? flow : "known winds"} | ${figures.map((figure) => figure.toPrecision(2)).join(" | ")} |`);
  }
}
df.close();
