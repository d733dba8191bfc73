import assert from "node:assert/strict";
import { after, test } from "node:test";
import { openSite } from "../support/browser.js";
import { load } from "../support/dist.js";
import { drifting as model, scatteredSample } from "../support/samples.js";

const site = await openSite();
after(() => site.close());

test("in a browser, one download serves two engines, whose workers agree with Node and survive a cancel", async (t) => {
  const df = await load({ workers: 1 });
  t.after(df.close);
  const sample = await scatteredSample(df, 3000);
  const request = { data: { ...sample, value: [...sample.value] }, model, method: { kind: "vecchia", neighbors: 20 } };

  await site.visit("blank", async (page) => {
    const downloads = [];
    page.on("request", (sent) => sent.url().endsWith(".wasm") && downloads.push(sent.url()));
    const got = await page.evaluate(async (request) => {
      const { load } = await import("./driftfield.js");
      let download;
      const [df] = await Promise.all([load({ workers: 3, onDownload: (progress) => (download = progress) }), load()]);
      const controller = new AbortController();
      const fit = df.fit({ data: request.data, terms: ["l-ch"], signal: controller.signal, onProgress: () => controller.abort() });
      return { download, cancelled: await fit.catch((error) => error.name), result: await df.logLikelihood(request) };
    }, request);
    assert.deepEqual(downloads, [`${site.url}driftfield.wasm`, `${site.url}fit.wasm`]);
    assert.equal(got.download.loaded, got.download.total);
    assert.equal(got.cancelled, "AbortError");
    assert.deepEqual(got.result, await df.logLikelihood(request));
  });
});

const tryLoad = (page) =>
  page.evaluate(async () => (await import("./driftfield.js")).load().then(() => "loaded", (error) => `${error.code}: ${error.message}`));

test("a browser without SIMD gets a clear message", () =>
  site.visit("blank", async (page) => {
    await page.evaluate(() => void (WebAssembly.validate = () => false));
    assert.match(await tryLoad(page), /^unsupported: .*needs WebAssembly with SIMD/);
  }));

test("a failed or damaged download is named, and the next load tries again", () =>
  site.visit(
    "blank",
    async (page) => {
      await page.route("**/driftfield.wasm", (route) => route.fulfill({ status: 404 }), { times: 1 });
      assert.match(await tryLoad(page), /^load-failed: could not load .*driftfield\.wasm \(the server answered 404\)/);
      await page.route("**/driftfield.wasm*", (route) => route.fulfill({ body: "<html>" }), { times: 2 });
      assert.match(await tryLoad(page), /the file is damaged/);
      assert.equal(await tryLoad(page), "loaded");
    },
    { expectErrors: /404/ },
  ));
