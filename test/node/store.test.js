// Node has no IndexedDB, so the store works from memory here. The records and files are the same.

import assert from "node:assert/strict";
import { test } from "node:test";
import { distUrl } from "../support/dist.js";
import { drifting } from "../support/samples.js";

const { connect, version } = await import(distUrl("engine-client.js"));

function start(t) {
  const client = connect({ workers: 1 });
  t.after(client.close);
  return client;
}

test("notices, the drift and an anisotropy come back whole from the store, a workspace and a fit file", async (t) => {
  const [here, elsewhere] = [start(t), start(t)];
  const rows = Array.from({ length: 201 }, (_, i) => i % 200); // the last repeats the first place and time
  const at = { x: rows.map((i) => i % 5), y: rows.map((i) => Math.floor(i / 5) % 5), t: rows.map((i) => Math.floor(i / 25)) };
  const model = { ...drifting, terms: [{ ...drifting.terms[0], anisotropy: [[2, 0], [0, 0.5]] }] };
  const { value } = await here.call("simulate", { model, at, seed: 1 });
  const table = ["x,y,t,value", ...rows.map((_, i) => [at.x[i], at.y[i], at.t[i], value[i]].join())].join("\n");
  const data = await here.call("read", { bytes: Buffer.from(table) });
  const fit = await here.call("fit", { data, terms: [{ family: "l-gauss", anisotropic: true }] });
  assert.ok(data.notices.length > 0 && fit.drift.status && fit.terms[0].anisotropy.ratio > 1);

  const { id } = await here.call("store.putData", { name: "Data", data });
  await here.call("store.putFit", { name: "Fit", fit, dataSet: id });
  await elsewhere.call("store.import", { bytes: (await here.call("store.export")).bytes });
  for (const client of [here, elsewhere]) {
    assert.deepEqual((await client.call("store.getData", { id })).data, data);
    assert.deepEqual((await client.call("store.list")).fits[0].fit, fit);
  }

  const text = await here.call("store.writeFitFile", { name: "Fit", fit });
  assert.deepEqual(JSON.parse(text), { format: "driftfield-fit", version: 1, writtenBy: version, name: "Fit", fit: { ...fit, version } });
  const opened = await here.call("store.readFitFile", { text });
  const profile = await here.call("profile", { data, fit: opened.fit, parameter: "nugget" });
  assert.ok(Math.abs(Math.max(...profile.logLikelihoods) - fit.logLikelihood) < 0.1);
});

test("the store's failures have codes", async (t) => {
  const client = start(t);
  assert.deepEqual((await client.call("store.list")).notices.map(({ code }) => code), ["no-storage"]);
  const refusals = [
    ["store.getData", { id: "absent" }, "not-stored"],
    ["store.import", { bytes: Buffer.from("x,y") }, "bad-file"],
    ["store.import", { bytes: Buffer.from("DFWS") }, "damaged"],
    ["store.readFitFile", { text: '{"format": "driftfield-fit", "version": 99}' }, "newer-version"],
    ["store.putFit", { name: "Fit", fit: {} }, "bad-option"],
    ["store.sort", {}, "unknown-option"],
  ];
  for (const [op, request, code] of refusals) await assert.rejects(client.call(op, request), { code });
});
