// Times simulation, kriging and cross-validation in the built WebAssembly, on one thread, in seconds of processor time.

import { load } from "../test/support/dist.js";
import { irishWind } from "../test/support/examples.js";
import { drifting as model, scatteredSample } from "../test/support/samples.js";
import { timed } from "./lib/timed.js";

const df = await load({ workers: 1 });

async function time(label, call) {
  console.log(`| ${label} | ${((await timed(call)).cpu / 1000).toPrecision(2)} |`);
}

/** Points spread evenly over a data set's region, a little after its end. */
function mapOf({ x, y, t }, side) {
  const [[left, right], [bottom, top], [, end]] = [x, y, t].map((column) => [Math.min, Math.max].map((pick) => column.reduce((a, b) => pick(a, b))));
  const nodes = Array.from({ length: side * side }, (_, i) => [(i % side) / side, Math.floor(i / side) / side]);
  return { x: nodes.map(([u]) => left + u * (right - left)), y: nodes.map(([, v]) => bottom + v * (top - bottom)), t: nodes.map(() => end + 1) };
}

const [small, large] = [await scatteredSample(df, 2000), await scatteredSample(df, 100_000)];
await time("draw 2,000 points exactly", () => df.simulate({ model, at: small }));
await time("draw 100,000 points from waves", () => df.simulate({ model, at: large }));
await time("draw 100,000 points by Vecchia", () => df.simulate({ model, at: large, method: { kind: "vecchia" } }));

await time("krige 2,000 scattered readings to 30 × 30 points, exactly", () => df.predict({ data: small, model, at: mapOf(small, 30) }));
const map = { data: large, model, at: mapOf(large, 100) };
await time("krige 100,000 scattered readings to 100 × 100 points, mean known", () => df.predict({ ...map, mean: 0 }));
await time("the same, mean estimated", () => df.predict(map));

/** Images of 64 × 64 cells. */
function scans(first, count) {
  const column = (of) => Array.from({ length: 4096 * count }, (_, i) => of(i));
  return { x: column((i) => i % 64), y: column((i) => (i >> 6) % 64), t: column((i) => first + (i >> 12)) };
}
const rain = { terms: [{ ...model.terms[0], family: "l-cascade", range: 5, velocity: [3, 1], lifetimePower: 0.7, stillSize: 0 }], nugget: 0.02 };
const seen = { ...scans(0, 6), value: (await df.simulate({ model: rain, at: scans(0, 6), seed: 1 })).value };
const nowcast = { data: seen, model: rain, mean: 0, at: scans(6, 6) };
const halfDry = { ...nowcast, data: await df.prepare({ data: seen, censorAt: 0 }) };
await time("forecast six images of 64 × 64 from six, by a cascade", () => df.predict(nowcast));
await time("the same, half dry", () => df.predict({ ...halfDry, thresholds: [1] }));
await time("one draw of that", () => df.simulate(halfDry));
await time("24 members of that", () => df.simulate({ ...halfDry, members: 24 }));

const data = await irishWind("anomalies");
const wind = { data, model: { terms: [{ ...model.terms[0], variance: 0.6, range: 6, smoothness: 0.5, velocity: [2, 0] }], nugget: 0.02 } };
await time("krige the Irish wind to 100 × 100 points", () => df.predict({ ...wind, at: mapOf(data, 100) }));
await time("cross-validate the Irish wind by station", () => df.crossValidate({ ...wind, by: "station" }));
await time("cross-validate the Irish wind at five horizons", () => df.crossValidate({ ...wind, by: "horizon" }));
const rows = Array.from(data.t, (t, i) => [data.x[i], data.y[i], t, data.value[i]].join());
const bytes = new TextEncoder().encode(["x,y,t,value", ...rows].join("\n"));
await time(`read the Irish wind as ${(bytes.length / 1e6).toFixed(1)} MB of CSV`, () => df.read({ bytes }));
df.close();
