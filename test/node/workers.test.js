import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { distUrl, load } from "../support/dist.js";
import { drifting as model, scatteredSample } from "../support/samples.js";

const df = await load({ workers: 2 });
after(() => df.close());

const data = await scatteredSample(df, 3000);
const method = { kind: "vecchia", neighbors: 20 };
const { logLikelihood } = await df.logLikelihood({ data, model, method });

/** A fit that takes far longer than any test. */
const endless = { data, terms: ["l-ch", "l-ch"], method: { kind: "vecchia", neighbors: 100 } };

/** Collects the threads that start during a test. */
function watchThreads(t) {
  const threads = [];
  const note = (thread) => threads.push(thread);
  process.on("worker", note);
  t.after(() => process.off("worker", note));
  return threads;
}

test("results do not depend on the number of workers, and peers start only when needed", async (t) => {
  const threads = watchThreads(t);
  const fits = [];
  for (const workers of [1, 2, 3]) {
    threads.length = 0;
    const engine = await load({ workers });
    assert.equal(threads.length, 1);
    assert.equal((await engine.logLikelihood({ data, model, method })).logLikelihood, logLikelihood);
    fits.push(await engine.fit({ data, terms: ["metric"], method: { kind: "vecchia", neighbors: 10 } }));
    assert.equal(threads.length, 1 + workers);
    engine.close();
  }
  assert.deepEqual(fits[1], fits[0]);
  assert.deepEqual(fits[2], fits[0]);
});

test("a signal cancels a running fit, while drawing goes on and the calls behind it survive", async () => {
  const controller = new AbortController();
  let fit;
  await new Promise((onProgress) => (fit = df.fit({ ...endless, signal: controller.signal, onProgress })));
  const dropped = df.fit({ ...endless, signal: controller.signal });
  const waiting = df.logLikelihood({ data, model, method });
  assert.equal((await df.covariance({ model, lags: [[0, 0, 0]] }))[0], 1);

  controller.abort();
  await Promise.all([fit, dropped].map((call) => assert.rejects(call, { name: "AbortError", code: "cancelled", message: "fit was cancelled" })));
  assert.equal((await waiting).logLikelihood, logLikelihood);
  await assert.rejects(df.fit({ ...endless, signal: controller.signal }), { name: "AbortError" });
});

test("an onProgress that throws ends its call with that error", async () => {
  const thrown = new RangeError("from the listener");
  const onProgress = () => {
    throw thrown;
  };
  await assert.rejects(df.fit({ ...endless, onProgress }), (error) => error === thrown && error.code === "listener-failed");
});

for (const [victim, position] of [["the coordinating worker", 1], ["a peer", 2]]) {
  test(`when ${victim} dies, its call is rejected and the engine carries on`, async (t) => {
    const threads = watchThreads(t);
    const engine = await load({ workers: 2 });
    t.after(engine.close);
    await engine.logLikelihood({ data, model, method });
    assert.equal(threads.length, 3);
    const fit = engine.fit({ ...endless, onProgress: () => threads[position].terminate() });
    await assert.rejects(fit, { code: "worker-stopped", message: /a worker stopped during fit/ });
    assert.equal((await engine.logLikelihood({ data, model, method })).logLikelihood, logLikelihood);
  });
}

test("close rejects the open calls and all later ones", async () => {
  const engine = await load();
  const open = [engine.fit(endless), engine.fit(endless)];
  engine.close();
  await Promise.all(open.map((call) => assert.rejects(call, { code: "closed", message: /closed/ })));
  await assert.rejects(engine.families(), { code: "closed", message: /closed/ });
});

test("a program waits for its calls and then exits, with or without close", async () => {
  for (const ending of ["df.close()", ""]) {
    const program = `
      import { load } from "${distUrl("driftfield.js")}";
      import { drifting, scatteredSample } from "${new URL("../support/samples.js", import.meta.url)}";
      const df = await load({ workers: 2 });
      const data = await scatteredSample(df, 3000);
      console.log((await df.logLikelihood({ data, model: drifting, method: ${JSON.stringify(method)} })).logLikelihood);
      ${ending}`;
    const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program], { timeout: 60_000 });
    assert.equal(Number(stdout), logLikelihood);
  }
});

test("the engine runs without process.getBuiltinModule, which Node 21 to 22.2 lack", async () => {
  const program = `delete process.getBuiltinModule;
    const df = await (await import(${JSON.stringify(distUrl("driftfield.js"))})).load();
    console.log((await df.covariance({ model: ${JSON.stringify(model)}, lags: [[0, 0, 0]] }))[0]);`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program]);
  assert.equal(Number(stdout), 1);
});
