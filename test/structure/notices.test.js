// Every public call that returns an object says what it has to say in coded notices.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { cases } from "../release/cases/calls.js";
import { call } from "../release/cases/call.js";
import { panel } from "../release/cases/inputs.js";
import { load } from "../support/dist.js";

const df = await load({ workers: 1 });
after(() => df.close());

const raster = { x: [0], y: [0], t: [0], layers: [{ name: "height", values: [1] }] };

/** A call that the release did not have needs a request here. */
const LATER = [
  call("design", "a panel", { data: panel }),
  call("locate", "a place", { x: [1], y: [2] }),
  call("velocity", "a constant", {
    model: { terms: [{ family: "l-gauss", variance: 1, range: 1, velocity: [1], spread: [[1]] }] }, at: { x: [0], t: [0] },
  }),
  call("analyse", "a panel", { data: panel }),
  call("map", "a cell", { data: panel, model: { terms: [{ family: "l-gauss", variance: 1, range: 1, velocity: [0, 0], spread: [[1, 0], [0, 1]] }], nugget: 1 }, x: [0, 0, 1], y: [0, 0, 1], ahead: 1 }),
  call("writeRaster", "a cell", { raster, format: "csv" }),
  call("readRaster", "a cell", async (df) => ({ bytes: (await df.writeRaster({ raster, format: "netcdf" })).bytes })),
  call("sampleRaster", "a cell", { raster, at: { x: [0], y: [0], t: [0] } }),
];
const WITHOUT_AN_OBJECT = ["families", "covariance", "close"];

for (const operation of Object.keys(df).filter((name) => typeof df[name] === "function" && !WITHOUT_AN_OBJECT.includes(name))) {
  test(`${operation} has notices, and its warnings are their texts`, async () => {
    const example = [...cases, ...LATER].findLast(({ name }) => name.startsWith(`${operation}:`));
    assert.ok(example, "this call has no example");
    const { notices, warnings } = /** @type {any} */ (await example.run(df));
    for (const { code, level, text } of notices) {
      assert.match(code, /^[a-z]+(-[a-z0-9]+)*$/);
      assert.ok(["note", "warning"].includes(level) && text.length > 0, code);
    }
    assert.deepEqual(warnings, notices.filter((/** @type {any} */ { level }) => level === "warning").map((/** @type {any} */ { text }) => text));
  });
}
