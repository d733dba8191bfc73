import assert from "node:assert/strict";
import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { dist, distUrl, load } from "../support/dist.js";
import { irishWind } from "../support/examples.js";
import { drifting as model, scatteredSample, stationSample } from "../support/samples.js";

const asSource = (value) =>
  JSON.stringify(value, (_key, v) => (v instanceof Float64Array ? "FLOATS" : v)).replaceAll('"FLOATS"', "new Float64Array()");

// Real requests and results become literals, in which the compiler refuses a missing or an undeclared field.
test("the types file describes what the calls take and return", async (t) => {
  const df = await load();
  t.after(df.close);
  const data = { ...(await scatteredSample(df, 200)), units: { length: "km", time: "day", kmPerUnit: [1, 1] } };
  const method = { kind: "vecchia", neighbors: 10 };
  const lines = ['import type { DataSet, Driftfield, Progress, ResultOf } from "./driftfield.js";', "declare const df: Driftfield;"];
  const declare = (type, value) => lines.push(`const v${lines.length}: ${type} = ${asSource(value)};`);
  const call = async (name, request) => {
    const result = await df[name]({ ...request, onProgress: (progress) => declare("Progress", progress) });
    lines.push(`df.${name}(${request ? asSource(request) : ""});`);
    declare(`Awaited<ReturnType<Driftfield["${name}"]>>`, result);
    return result;
  };

  await call("families");
  await call("covariance", { model, lags: [[0, 0, 1]] });
  await call("simulate", { model, at: { x: data.x, y: data.y, t: data.t }, seed: 1 });
  await call("logLikelihood", { data, model, method, reml: true });
  await call("convergence", { data, model, method });
  const terms = [{ family: "l-matern", fixed: { smoothness: 1 } }, "station"];
  const fit = await call("fit", { data, terms, nugget: { start: 0.1 }, method });
  await call("profile", { data, fit, term: 0, parameter: "velocity", index: [0] });
  await call("compare", { data, candidates: [["metric"], ["l-gauss"]], method });
  const stations = { ...(await stationSample(df)), units: data.units };
  await call("design", { data: stations });
  await call("locate", { units: { centre: [-8, 53] }, x: [10], y: [20] });
  await call("variogram", { data: stations, model });
  await call("asymmetry", { data: stations, model });
  await call("symmetryTest", { data: stations });
  await call("residuals", { data: stations, model });
  await call("predict", { data, model, mean: { covariates: ["x"] }, at: { x: [0], y: [0], t: [1] } });
  await call("crossValidate", { data: stations, model });
  declare("DataSet", await df.read({ bytes: Buffer.from("name,lon,lat,date,z\nA,1,2,2024-01-01,3\n") }));
  declare("DataSet", await irishWind());

  // The page's own calls have types too.
  const { connect } = await import(distUrl("engine-client.js"));
  const client = connect({ workers: 1 });
  t.after(client.close);
  await client.call("store.putFit", { name: "A fit", fit });
  const own = { laws: {}, validityForms: {}, behaviour: { model, dimension: 2 }, forecastPlan: { data: stations }, "store.list": {} };
  for (const [name, request] of Object.entries(own)) declare(`ResultOf<"${name}">`, await client.call(name, request));

  const mistakes = [
    "df.fit({ terms: [] })",
    `df.covariance({ model: { terms: [] }, lags: [], lag: 1 })`,
    `df.read({ bytes: new Uint8Array(), dateOrder: "american" })`,
    `((status: ResultOf<"fit">["drift"]["status"]) => status)("perhaps")`,
  ];
  for (const mistake of mistakes) lines.push("// @ts-expect-error", `${mistake};`);
  declare("Record<keyof Driftfield, true>", Object.fromEntries(Object.keys(df).map((name) => [name, true])));

  const folder = await mkdtemp(join(tmpdir(), "driftfield-"));
  t.after(() => rm(folder, { recursive: true }));
  await cp(join(dist, "driftfield.d.ts"), join(folder, "driftfield.d.ts"));
  await cp(join(dist, "types"), join(folder, "types"), { recursive: true });
  await writeFile(join(folder, "use.ts"), lines.join("\n"));
  const options = { strict: true, target: ts.ScriptTarget.ES2022, types: [], skipDefaultLibCheck: true };
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([join(folder, "use.ts")], options));
  assert.deepEqual(problems.map((problem) => ts.flattenDiagnosticMessageText(problem.messageText, " ").slice(-400)), []);
});
