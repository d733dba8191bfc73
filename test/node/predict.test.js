import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { load, root } from "../support/dist.js";
import { drifting as model, scatteredSample } from "../support/samples.js";

const folder = await mkdtemp(join(tmpdir(), "driftfield-"));
const df = await load({ workers: 1 });
after(() => rm(folder, { recursive: true }).finally(df.close));

const program = join(folder, "driftfield");
execFileSync("go", ["build", "-o", program, "./cmd/driftfield"], { cwd: root });
const native = (line, given) =>
  JSON.parse(execFileSync(program, [...line.split(" "), "--model", JSON.stringify(given), "--json", "--quiet"], { cwd: folder }));

const data = await scatteredSample(df, 60);
const rows = data.x.map((x, i) => [x, data.y[i], data.t[i], data.value[i]].join());
await writeFile(join(folder, "data.csv"), ["x,y,t,value", ...rows].join("\n"));

function close(got, want, tolerance, what) {
  assert.equal(got.length, want.length, what);
  const worst = Math.max(...Array.from(got, (value, i) => Math.abs(value - want[i])));
  assert.ok(worst <= tolerance, `${what}: they differ by ${worst}`);
}

test("a seed gives the same draw natively and in WebAssembly, for every family and method", async () => {
  for (const { id, parameters } of await df.families()) {
    const shaped = { scalar: 1, vector: [0.8, -0.3], matrix: model.terms[0].spread };
    const values = parameters.map(({ name, kind }) => [name, { decay: 3, interaction: 0.5 }[name] ?? shaped[kind]]);
    const given = { terms: [{ family: id, ...Object.fromEntries(values) }], nugget: 0.01 };
    for (const kind of ["exact", "waves", "vecchia"]) {
      const { value } = await df.simulate({ model: given, at: data, seed: 5, method: { kind } });
      close(native(`simulate data.csv --seed 5 --method ${kind}`, given).value, value, 1e-8, `${id} by ${kind}`);
    }
  }
});

test("kriging, a conditional draw and cross-validation agree natively and in WebAssembly", async () => {
  const at = { x: [0, 1], y: [1, 1], t: [11, 11] };
  const grid = "--grid 0:1:2,1:1:1,11:11:1";
  const method = { kind: "vecchia", neighbors: 10 };
  close(native(`predict data.csv ${grid} --neighbors 10`, model).variance, (await df.predict({ data, model, at, method })).variance, 1e-9, "variance");
  close(native(`simulate data.csv ${grid}`, model).value, (await df.simulate({ data, model, at, seed: 1 })).value, 1e-8, "draw");
  const { predictions } = await df.crossValidate({ data, model, horizons: [1, 2] });
  close(native("cross-validate data.csv --horizons 1,2", model).predictions.mean, predictions.mean, 1e-9, "forecasts");
});

test("directional variograms agree natively and in WebAssembly, and leave the pooled one as it is", async () => {
  const { lags, directions } = await df.variogram({ data, model, directions: [90, [-1, 1]], tolerance: 40 });
  const command = native("variogram data.csv --directions 90,-1:1 --tolerance 40", model);
  assert.deepEqual(lags, (await df.variogram({ data, model })).lags);
  close(directions[1].direction, [-Math.SQRT1_2, Math.SQRT1_2], 1e-15, "direction");
  for (const [i, { lags: [, curve] }] of directions.entries()) {
    assert.ok(curve.gamma.length > 0);
    for (const key of ["gamma", "expected"]) close(command.directions[i].lags[1][key], curve[key], 1e-9, key);
  }
});

test("monthly readings on a grid have one design, which diagnostics and forecasts follow", async () => {
  const cells = Array.from({ length: 49 * 6 }, (_, i) => [i % 3, Math.floor(i / 3) % 2, new Date(Date.UTC(2000, Math.floor(i / 6))).toISOString(), Math.sin(i * i)]);
  const monthly = await df.read({ bytes: Buffer.from(["x,y,date,value", ...cells].join("\n")) });
  const { stations, step, calendarStep, grid, completeness } = await df.design({ data: monthly });
  assert.deepEqual([stations, step, calendarStep, grid.shape, completeness], [true, 365.25 / 12, 1, [3, 2], 1]);
  assert.equal((await df.variogram({ data: monthly })).timeStep, step);
  assert.equal((await df.crossValidate({ data: monthly, model, by: "horizon" })).horizons[0].horizon, step);
});

test("the mean of a fit gives the same prediction as its form, with less variance", async () => {
  const [form, at] = [{ covariates: ["x", "t"] }, { x: [9], y: [9], t: [20] }];
  const { mean } = await df.logLikelihood({ data, model, mean: form });
  const [known, estimated] = await Promise.all([mean, form].map((one) => df.predict({ data, model, at, mean: one })));
  close(known.mean, estimated.mean, 1e-9, "mean");
  assert.ok(known.variance[0] <= 1 && estimated.variance[0] > 1.5);
});

test("what cannot be predicted is refused with its cure", async () => {
  const at = { x: [0], y: [0], t: [0] };
  const humid = { ...data, covariates: { humidity: data.x.map(Math.sin) } };
  for (const [call, message, code] of [
    [() => df.predict({ data, model }), /either at.*or ahead/, "bad-option"],
    [() => df.predict({ data, model, at: { ...at, t: [NaN] } }), /at\.t\[0\] is NaN/, "bad-option"],
    [() => df.predict({ data: humid, model, at, mean: { covariates: ["humidity"] } }), /add it to at\.covariates/, "bad-data"],
    [() => df.simulate({ model, at, mean: "constant" }), /without data, mean must be a number/, "bad-option"],
    [() => df.crossValidate({ data: { ...at, value: [1] }, model }), /only one station/, "too-few-data"],
    [() => df.crossValidate({ data: { ...at, value: [1] }, model, by: "horizon" }), /only one time/, "too-few-data"],
  ]) {
    await assert.rejects(call, { message, code });
  }
});

test("an ensemble of censored data is the same natively and in WebAssembly, in typed arrays", async () => {
  const rain = await df.prepare({ data, censorAt: 0 });
  const at = { x: [0, 1, 0, 1], y: [1, 1, 1, 1], t: [5, 5, 11, 11] };
  const { original, aggregate } = await df.simulate({ data: rain, model, at, mean: 0, seed: 2, members: 5, aggregate: { level: 0.5 } });
  const same = native("simulate data.csv --censor-at 0 --mean 0 --grid 0:1:2,1:1:1,5:11:2 --seed 2 --members 5 --level 0.5", model);
  assert.ok(original.members[4] instanceof Float64Array);
  close(same.original.members[4], original.members[4], 1e-6, "the last member");
  close(same.aggregate.total.upper, aggregate.total.upper, 1e-6, "the totals");
});
