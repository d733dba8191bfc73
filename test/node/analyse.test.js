import assert from "node:assert/strict";
import { after, test } from "node:test";
import { load } from "../support/dist.js";

const df = await load({ workers: 1 });
after(() => df.close());

/** Eight stations on a line, under a skewed field that moves by 1 in each step, with levels of their own. */
async function stations() {
  const at = { x: /** @type {number[]} */ ([]), t: /** @type {number[]} */ ([]) };
  for (let i = 0; i < 480; i++) {
    at.x.push(i % 8);
    at.t.push(Math.floor(i / 8));
  }
  const term = { family: "l-matern", variance: 0.5, range: 1.5, smoothness: 1, velocity: [1], spread: [[0.1]] };
  const { value } = await df.simulate({ model: { terms: [term], nugget: 0.02 }, at, seed: 1 });
  return { ...at, value: Array.from(value, (z, i) => Math.exp(z + Math.sin(5 * at.x[i]))) };
}

const data = await stations();

test("analyse finds the drift, and its recipe repeats", async () => {
  const result = await df.analyse({ data });
  assert.equal(result.drift.status, "clear");
  assert.ok(Math.abs(result.drift.velocity[0] - 1) < 0.2, result.drift.text);
  const chosen = Object.fromEntries(result.choices.map(({ topic, value }) => [topic, value]));
  assert.deepEqual([chosen.transform, chosen["site-means"]], ["log", "remove"]);
  assert.deepEqual((await df.prepare({ data, ...result.data.recipe?.options })).value, result.data.value);
});

test("a cancelled analysis keeps its answer so far", async () => {
  const controller = new AbortController();
  const analysis = df.analyse({ data, signal: controller.signal, onProgress: ({ best }) => best && controller.abort() });
  const { name, best } = await analysis.then(
    () => assert.fail("it was not cancelled"),
    (error) => error,
  );
  assert.deepEqual([name, best.complete, best.drift.status, best.data.value.length], ["AbortError", false, "clear", 480]);
});
