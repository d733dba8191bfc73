// What reading takes from its host: encodings, normal forms and time zones. The rest is tested in Go.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { load } from "../support/dist.js";

const df = await load({ workers: 1 });
after(() => df.close());

const bytesOf = (text) => new TextEncoder().encode(text);

test("Shift JIS is decoded, and a name matches in any normal form", async () => {
  const sites = Buffer.from("name,\x8c\x6f\x93\x78,\x88\xdc\x93\x78\n\x93\x8c\x8b\x9e,139.7,35.7\n\x83\x4b,135.5,34.7\n", "latin1");
  const data = await df.read({ bytes: bytesOf("station,t,value\n東京,0,1\nｶﾞ,0,2\nカ\u3099,1,3\n"), sites });
  assert.deepEqual([data.sites.names, data.sites.counts, data.sites.longitude], [["東京", "ガ"], [1, 2], [139.7, 135.5]]);
});

test("files of local times meet on one clock, across the change to summer time", async () => {
  const file = (name, x, zone, times) => ({ name, bytes: bytesOf(`x,time,zone,value\n${times.map((time) => `${x},2024-03-31 ${time},${zone},1\n`).join("")}`) });
  const files = [file("a.csv", 0, "Europe/Paris", ["01:00", "03:00"]), file("b.csv", 1, "Asia/Kolkata", ["05:30", "06:30"])];
  const data = await df.read({ files });
  assert.deepEqual([[...data.t], data.units.timeOrigin], [[0, 1, 0, 1], "2024-03-31T00:00:00Z"]);
  await assert.rejects(df.read({ files: [file("c.csv", 0, "Europe/Atlantis", ["01:00"])], time: "time+zone" }), { code: "bad-cell" });
  await assert.rejects(df.read({ files, bytes: files[0].bytes }), { code: "bad-option" });
});

test("places alone are kriged, with a covariate of categories", async () => {
  const data = await df.read({ bytes: bytesOf("x,value,soil\n0,1,clay\n1,5,sand\n2,1,clay\n3,5,sand\n"), time: "", covariates: ["soil"] });
  const model = { terms: [{ family: "metric", variance: 1, range: 1, smoothness: 0.5, timeRange: 1 }], nugget: 0.1 };
  const at = await df.read({ bytes: bytesOf("x,soil\n0.5,sand\n2.5,clay\n"), like: data.units });
  const { mean } = await df.predict({ data, model, mean: { covariates: ["soil"] }, at: { x: at.x, covariates: at.covariates } });
  assert.deepEqual([...mean].map((value) => Number(value.toFixed(9))), [5, 1]);
});
