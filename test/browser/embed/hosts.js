// The places that trip embedders: frames, policies, plain servers and the disk.

import assert from "node:assert/strict";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { loadTable, openAnalysis } from "../../support/analysis.js";
import { LAUNCH } from "../../support/browser.js";
import { distUrl } from "../../support/dist.js";
import { LONG } from "../../support/long.js";
import { section } from "../../support/page.js";
import { drawn, host, script, site, visit } from "./shared.js";

const table = "x,t,value\n0,1,0.5\n1,1,0.7\n0,2,0.2\n1,2,0.4\n";
const frame = (address, more = "") => `<iframe src="${address}" title="Figure" width="1000" height="700" ${more}></iframe>`;
const inner = (page) => page.mainFrame().childFrames()[0];

test("a copy works under a sub-path, from a server that calls WebAssembly plain text", () =>
  visit(`${host.copy}?seed=2`, async (page) => {
    await drawn(page);
    for (const link of await page.locator('a[href]:not([href^="#"], [href^="http"])').all()) {
      const address = await link.evaluate((element) => element.href);
      assert.ok(address.startsWith(host.copy) && (await page.request.head(address)).ok(), address);
    }
  }));

test("an iframe needs no SharedArrayBuffer, and its address can set nothing but settings", () =>
  visit(host.page(frame(`${site.url}embed.html?view=contours&lengthUnit=km&onclick=alert(1)&style=display:none`)), async (page) => {
    await drawn(inner(page));
    assert.equal(await inner(page).evaluate(() => typeof SharedArrayBuffer), "undefined");
    const figure = inner(page).locator("drift-field");
    assert.deepEqual(await figure.evaluate((element) => element.getAttributeNames()), ["view", "length-unit"]);
    assert.equal((await figure.locator(".drift-frame").boundingBox()).height, 700);
  }));

test("in a frame that allows only scripts, the page works from memory and says so", () =>
  visit(host.page(frame(site.url, 'sandbox="allow-scripts"')), async (page) => {
    await drawn(inner(page));
    const view = await openAnalysis(inner(page));
    await view.getByText("until this page closes").first().waitFor();
    await loadTable(inner(page), table);
  }));

test("such a frame also works from a server that allows no other origin", () =>
  visit(
    host.page(frame(`${host.copy}embed.html?view=asymmetry`, 'sandbox="allow-scripts"')),
    (page) => drawn(page.frameLocator("iframe")),
    { expectErrors: /CORS|ERR_FAILED/ },
  ));

test("a cross-site frame keeps its data apart, or in memory where it is denied storage", LONG, async () => {
  const address = host.page(frame(site.url)).replace("127.0.0.1", "localhost");
  const story = async (page) => {
    const view = await openAnalysis(inner(page));
    await loadTable(inner(page), table, "framed");
    return view.getByText("until this page closes").count();
  };
  assert.ok((await visit(address, story, { origins: [address] })) > 0);

  // Playwright turns partitioning off, which is what denies the storage above.
  const browser = await chromium.launch({ ...LAUNCH, args: [...LAUNCH.args, "--disable-features=None"] });
  try {
    const page = await browser.newPage({ reducedMotion: "reduce", serviceWorkers: "block" });
    await page.goto(address);
    assert.equal(await story(page), 0);
    const databases = (place) => place.evaluate(async () => (await indexedDB.databases()).length);
    assert.equal(await databases(inner(page)), 1);
    await page.goto(`${site.url}licences.txt`);
    assert.equal(await databases(page), 0);
  } finally {
    await browser.close();
  }
});

test("the documented content security policy is enough, and a figure names what a policy lacks", async () => {
  const policy = `default-src 'none'; img-src data:; script-src ${site.url} 'wasm-unsafe-eval'; connect-src ${site.url}; worker-src blob:; font-src ${site.url}`;
  const under = (text) => host.page(`${script}<drift-field controls="all"></drift-field>`, { "content-security-policy": text });
  await visit(under(policy), drawn);
  const story = async (page) => {
    for (const lacking of ["'wasm-unsafe-eval'", "worker-src blob:"]) {
      await page.goto(under(policy.replace(lacking, "")));
      await page.getByRole("alert").getByText(lacking).waitFor();
    }
  };
  await visit("blank", story, { expectErrors: /Content Security Policy/ });
});

test("a browser that cannot run the engine is told so in the figure", () =>
  visit(
    host.page(`<script>delete window.WebAssembly</script>${script}<drift-field></drift-field>`),
    (page) => page.getByRole("alert").getByText("needs WebAssembly with SIMD").waitFor(),
  ));

test("the single file works from disk with no network", () =>
  visit(
    distUrl("driftfield.html"),
    async (page) => {
      const fetched = [];
      page.on("request", (request) => /^(blob|data):|driftfield\.html/.test(request.url()) || fetched.push(request.url()));
      await drawn(await section(page, "explore"));
      await page.getByRole("link", { name: "Analyse", exact: true }).click();
      await page.getByRole("button", { name: "The paper’s own analysis" }).click();
      await page.locator(".report.found").waitFor({ timeout: 120_000 });
      await page.getByRole("link", { name: /its licence/ }).click();
      await page.getByText("The Go Authors").waitFor();
      await page.goBack();
      await page.getByRole("link", { name: "Tutorial", exact: true }).click();
      await page.locator("#line").scrollIntoViewIfNeeded();
      await page.locator('[data-number="east"]', { hasText: "0.50" }).waitFor();
      assert.deepEqual(fetched, []);
    },
    { offline: true },
  ));
