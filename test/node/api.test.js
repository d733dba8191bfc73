import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { distUrl, load, root } from "../support/dist.js";
import { drifting, scatteredSample } from "../support/samples.js";

const df = await load();
after(() => df.close());

const bytes = (text) => new TextEncoder().encode(text);
const near = (got, want, tolerance) => assert.ok(Math.abs(got - want) <= tolerance, `${got} is not ${want}`);

/** σ² |B|^(−1/2) exp(−(h − uλ)²/(B φ²)) with B = 1 + u²Λ. */
const gauss = { terms: [{ family: "l-gauss", variance: 2, range: 1.5, velocity: [0.7], spread: [[0.4]] }], nugget: 0.3 };
const gaussAt = (h, u) => (2 / Math.sqrt(1 + 0.4 * u * u)) * Math.exp(-((h - 0.7 * u) ** 2) / (1 + 0.4 * u * u) / 1.5 ** 2);

test("the module and its engines name the package's version", async () => {
  const { version } = JSON.parse(await readFile(join(root, "package.json"), "utf8"));
  assert.deepEqual([(await import(distUrl("driftfield.js"))).version, df.version], [version, version]);
});

test("families lists the catalogue", async () => {
  const families = await df.families();
  assert.equal(families.length, 18);
  const names = families.find(({ id }) => id === "l-matern").parameters.map(({ name }) => name);
  assert.deepEqual(names, ["variance", "range", "smoothness", "velocity", "spread"]);
});

test("covariance matches the formula, from plain or typed arrays", async () => {
  const lags = [[0, 0], Float64Array.of(1, 2), Int16Array.of(-1, 2), Uint8Array.of(3, 1), Float32Array.of(0.5, -1)];
  const values = await df.covariance({ model: gauss, lags });
  assert.ok(values instanceof Float64Array);
  lags.forEach(([h, u], i) => near(values[i], gaussAt(h, u), 1e-14));
});

test("logLikelihood of two observations is the bivariate normal density", async () => {
  const data = { x: [0, 1], t: [0, 2], value: [1.5, -0.25] };
  const [a, b, variance, covariance] = [1.5 - 1, -0.25 - 1, 2.3, gaussAt(1, 2)];
  const determinant = variance ** 2 - covariance ** 2;
  const form = (variance * (a * a + b * b) - 2 * covariance * a * b) / determinant;
  const { logLikelihood } = await df.logLikelihood({ data, model: gauss, mean: 1, method: { kind: "exact" } });
  near(logLikelihood, -Math.log(2 * Math.PI) - Math.log(determinant) / 2 - form / 2, 1e-10);
});

test("read takes any view of bytes, leaves it whole, and gives what the other calls take", async () => {
  const text = "site;lon;lat;date;ozone\nA;-10,25;52;13.01.2024;3,5\nB;-6,25;53,5;14.01.2024;NA\nB;-6,25;53,5;15.01.2024;4\n";
  for (const file of [Buffer.from(text), bytes(text).buffer, bytes(`junk${text}`).subarray(4)]) {
    const data = await df.read({ bytes: file });
    assert.equal(file.byteLength, text.length);
    assert.deepEqual([data.t, data.value], [Float64Array.of(0, 2), Float64Array.of(3.5, 4)]);
    assert.deepEqual(data.summary, { observations: 2, locations: 2, times: 2, duplicates: 0, missing: 1, rows: 3 });
    assert.equal((await df.logLikelihood({ data, model: drifting })).observations, 2);
  }
});

test("simulate repeats with its seed", async () => {
  const at = { x: [0, 1, 2], t: [0, 0, 1] };
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => df.simulate({ model: gauss, at, seed })));
  assert.deepEqual(first, again);
  assert.notDeepEqual(first.value, other.value);
});

test("fit recovers a drift, reports progress, and agrees with the calls that build on it", async () => {
  const data = await scatteredSample(df, 400);
  const fractions = [];
  const fit = await df.fit({ data, terms: ["l-matern"], mean: 0, onProgress: (p) => fractions.push(p.fraction) });
  assert.ok(fit.converged);
  assert.ok(fractions.length > 1 && fractions.every((fraction) => fraction >= 0 && fraction <= 1));
  drifting.terms[0].velocity.forEach((truth, i) => near(fit.model.terms[0].velocity[i], truth, 0.2));
  near(fit.aic, 2 * fit.parameterCount - 2 * fit.logLikelihood, 1e-9);

  const again = await df.logLikelihood({ data, model: fit.model, mean: 0, method: fit.method });
  near(again.logLikelihood, fit.logLikelihood, 1e-6);
  const profile = await df.profile({ data, fit, term: 0, parameter: "velocity", index: [0] });
  assert.ok(profile.lower < fit.model.terms[0].velocity[0] && fit.model.terms[0].velocity[0] < profile.upper);
  const exact = await df.logLikelihood({ data, model: fit.model, mean: 0, method: { kind: "exact" } });
  near((await df.convergence({ data, model: fit.model, mean: 0, exact: true })).exact, exact.logLikelihood, 1e-6);
});

test("bad input is refused by name and with a code, and the engine stays usable", async () => {
  const data = { x: [0, 1], t: [0, 1], value: [1, 2] };
  const model = gauss;
  const long = Array.from({ length: 100 }, (_, i) => (i === 70 ? NaN : i));
  const loop = {};
  loop.again = loop;
  const refusals = [
    [() => df.families({ all: true }), "unknown-option", /unknown option "all"/],
    [() => df.covariance({ model, lag: [[0, 0]] }), "unknown-option", /unknown option "lag"/],
    [() => df.covariance({ model, lags: [0, 0] }), "bad-option", /lags\[0\] must be an array of numbers/],
    [() => df.covariance({ model: { terms: [{ ...gauss.terms[0], range: -1 }] }, lags: [[0, 0]] }), "bad-model", /range/],
    [() => df.covariance({ model: { ...gauss, nuget: 1 }, lags: [[0, 0]] }), "unknown-option", /nuget/],
    [() => df.covariance({ model: loop }), "bad-option", /contains itself/],
    [() => df.read({}), "bad-option", /bytes is missing/],
    [() => df.read({ bytes: "x,y" }), "bad-option", /bytes must be a Uint8Array/],
    [() => df.read(bytes("x")), "bad-option", /one object of options/],
    [() => df.read({ bytes: bytes("") }), "bad-file", /the file is empty/],
    [() => df.read({ bytes: bytes("x,t,z\n1,2,3\n1,3,high\n") }), "bad-cell", /row 3, column "z": "high"/],
    [() => df.read({ bytes: new ArrayBuffer(201 * 2 ** 20) }), "too-large", /limit is 200 MB/],
    [() => df.logLikelihood({ model }), "bad-data", /data\.x is missing/],
    [() => df.logLikelihood({ model, data: { ...data, value: long } }), "bad-option", /data\.value\[70\] is NaN/],
    [() => df.logLikelihood({ model, data: { ...data, t: [0, Infinity] } }), "bad-option", /data\.t\[1\] is Infinity/],
    [() => df.logLikelihood({ model, data: { ...data, t: [0, null] } }), "bad-option", /data\.t\[1\] must be a number, not null/],
    [() => df.logLikelihood({ model, data: { ...data, t: [0, new Date()] } }), "bad-option", /data\.t\[1\] cannot be a Date/],
    [() => df.logLikelihood({ model, data, method: { kind: "vecchia", neighbours: 5 } }), "unknown-option", /"method\.neighbours"/],
    [() => df.fit({ data, terms: ["l-matter"] }), "bad-model", /l-matter/],
    [() => df.fit({ data, terms: ["l-matern"], onProgress: true }), "bad-option", /onProgress must be a function/],
    [() => df.fit({ data, terms: ["l-matern"], signal: new AbortController() }), "bad-option", /signal must be an AbortSignal/],
    [() => df.simulate({ model, at: data, seed: 0.5 }), "bad-option", /seed must be a whole number/],
    [() => df.read({ bytes: new Blob(["x"]) }), "bad-option", /bytes cannot be a Blob: give the result of its arrayBuffer/],
    [() => df.logLikelihood({ model, data: Promise.resolve(data) }), "bad-option", /data cannot be a Promise: await it/],
    [() => df.logLikelihood({ model, data, mean: { value: 1, estimated: true } }), "bad-option", /estimate of a fit.*give its value/],
    [() => df.predict({ model, data, ahead: 1, mean: { valu: 1, estimated: true } }), "unknown-option", /in mean, unknown option "valu"/],
    [() => load({ worker: 2 }), "unknown-option", /unknown option "worker"/],
    [() => load({ workers: 0 }), "bad-option", /workers must be a whole number/],
  ];
  for (const [call, code, message] of refusals) await assert.rejects(call, { name: "Error", code, message });
  near((await df.covariance({ model, lags: [[0, 0]] }))[0], 2, 1e-15);
});
