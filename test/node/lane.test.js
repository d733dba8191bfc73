// A lane's handling of the answer so far, against a worker that says what the test tells it to.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { root } from "../support/dist.js";

/** @type {import("esbuild").Plugin} */
const scriptedWorker = {
  name: "scripted worker",
  setup: (bundler) =>
    bundler.onLoad({ filter: /platform\.js$/ }, () => ({
      contents: "export const startThread = (hear) => ({ post: ({ type }) => type === 'call' && globalThis.called(hear), setBusy() {}, stop() {} });",
    })),
};
const { outputFiles } = await build({ absWorkingDir: root, entryPoints: ["web/engine/lane.js"], bundle: true, format: "esm", write: false, plugins: [scriptedWorker] });
const { Lane } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

const value = Float64Array.of(1, 2, 3);

/** Starts a call whose worker reports data with a first fit, then a second fit alone, and then no answer at all. */
async function begin(control) {
  const lane = new Lane({ compile: async () => ({}), interruptible: true });
  const called = new Promise((resolve) => (globalThis.called = resolve));
  const result = lane.call("analyse", { json: "{}", arrays: [] }, control);
  const say = await called;
  for (const progress of [{ best: { data: { value: { $array: 0 } }, fit: 1 } }, { best: { fit: 2 } }, { fraction: 0.9 }]) {
    say({ type: "progress", message: { json: JSON.stringify(progress), arrays: [value] } });
  }
  return { lane, result };
}

test("every answer so far has its data, and the last one survives Cancel", async () => {
  const [heard, controller] = [[], new AbortController()];
  const { result } = await begin({ signal: controller.signal, onProgress: ({ best }) => heard.push(best) });
  assert.deepEqual(heard, [{ data: { value }, fit: 1 }, { data: { value }, fit: 2 }, undefined]);
  controller.abort();
  await assert.rejects(result, { name: "AbortError", code: "cancelled", best: { data: { value }, fit: 2 } });
});

test("it is kept without a listener, and goes to no other call that fails with it", async () => {
  const { lane, result } = await begin({});
  const behind = lane.call("fit", { json: "{}", arrays: [] }, {});
  lane.close(Object.assign(new Error("closed"), { code: "closed" }));
  const [first, second] = await Promise.all([result, behind].map((call) => call.catch((error) => error)));
  assert.deepEqual([first.code, first.best.fit, second.code, second.best], ["closed", 2, "closed", undefined]);
});
