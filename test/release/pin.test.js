import assert from "node:assert/strict";
import { test } from "node:test";
import { departures, pinOf } from "./pin.js";

const values = Float64Array.from({ length: 100 }, (_, i) => Math.sin(i));
const result = { logLikelihood: -250, values, method: { kind: "exact" }, interval: [1, 2], text: "Old words.", warnings: [] };
const pin = JSON.parse(JSON.stringify(pinOf(result)));

test("a pin allows further fields, other words and rounding", () => {
  assert.deepEqual(departures({ ...result, logLikelihood: -250 - 1e-9, text: "Other words.", warnings: ["Take care."], notices: [] }, pin), []);
});

test("a pin notices any other change", () => {
  const changes = [
    { logLikelihood: -250.0001 },
    { logLikelihood: NaN },
    { values: [...values] },
    { values: values.with(1, 0.8) },
    { values: values.with(1, values[2]).with(2, values[1]) },
    { values: values.slice(1) },
    { method: { kind: "window" } },
    { interval: [1] },
    { text: undefined },
    { warnings: [{ text: "Take care." }] },
  ];
  for (const change of changes) assert.equal(departures({ ...result, ...change }, pin).length, 1, Object.keys(change)[0]);
  assert.equal(departures({ ...result, logLikelihood: -250.05 }, pin, true).length, 1);
});
