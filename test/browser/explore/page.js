// The page as a whole: its weight, themes, accessibility, navigation, sharing and phones.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { PHONE } from "../../support/browser.js";
import { LONG } from "../../support/long.js";
import { STILL, box, figure, pixels, press, repainted, section, slider, violations } from "../../support/page.js";
import { site, visit } from "./shared.js";

const sections = ["explore", "construction", "asymmetry", "slices", "tails", "sizes", "compare", "varying", "paper", "validity"];

async function checkEverySection(page) {
  for (const id of sections) {
    const view = await section(page, id);
    const description = await view.locator('figure[aria-busy="false"] canvas').first().getAttribute("aria-label");
    assert.ok(description.length > 40, id);
    assert.ok(await page.evaluate((width) => document.documentElement.scrollWidth <= width, page.viewportSize().width), id);
    assert.deepEqual(await violations(page), [], id);
  }
  assert.deepEqual(await page.locator(".problem:not(:empty), .notice.error").allInnerTexts(), []);
}

test("every section draws, fits the width, and passes axe: light, on a desktop", LONG, () =>
  visit("", "explore", (_view, page) => checkEverySection(page)));

test("Share gives a link, a tag and an iframe that each show the same model, and keep a unit as text", () => {
  const unit = `"><b>'&amp;`;
  const link = `?family=metric&range=0.7&timeRange=2&2.family=station&2.timeRange=4&lengthUnit=${encodeURIComponent(unit)}`;
  return visit(link, "tails", async (_view, page) => {
    await press(page.locator("#tails"), "Share");
    const dialog = page.getByRole("dialog", { name: "Share this view" });
    const [address, tag, iframe] = await Promise.all(
      ["Link", "Tag", "Iframe"].map((name) => dialog.getByRole("textbox", { name, exact: true }).inputValue()),
    );
    await page.keyboard.press("Escape");
    const { searchParams, hash } = new URL(address);
    assert.deepEqual([searchParams.get("2.timeRange"), searchParams.get("lengthUnit"), hash], ["4", unit, "#tails"]);

    await site.visit("blank", async (host) => {
      await host.setContent(tag + iframe);
      assert.deepEqual(await host.evaluate(() => [...document.body.children].map((child) => child.localName)), ["drift-field", "iframe"]);
      for (const place of [host, host.frameLocator("iframe")]) {
        const shown = place.locator("drift-field");
        await figure(shown, "The tail in time").waitFor();
        const { terms } = await shown.evaluate((element) => element.model);
        assert.deepEqual([terms[0].range, terms[0].timeRange, terms[1].timeRange], [0.7, 2, 4]);
        assert.equal(await shown.getAttribute("length-unit"), unit);
        assert.equal(await shown.locator(".notice").count(), 0);
      }
    });
  });
});

test("the first screen shows its progress, then both figures and every control, from under 100 kB of script", () => {
  const fetched = [];
  let release;
  const held = new Promise((resolve) => (release = resolve));
  async function prepare(context) {
    context.on("response", (response) => fetched.push(response));
    await context.route("**/driftfield.wasm", (route) => held.then(() => route.continue()));
  }
  const story = async (page) => {
    await page.getByRole("progressbar", { name: "Loading the engine" }).waitFor();
    release();
    await page.locator('#explore figure[aria-busy="false"]').nth(1).waitFor();
    const parts = page.locator("#explore").locator("canvas, .editor input, .editor summary, .opening a.button").filter({ visible: true });
    assert.ok(await parts.evaluateAll((all) => all.length > 0 && all.every((part) => part.getBoundingClientRect().bottom <= innerHeight)));
    assert.equal(await page.locator(".place.loaded").count(), 1, "other topics wait until they are shown");
    const heavy = fetched.map((response) => response.url()).filter((url) => /\.wasm|examples/.test(url));
    assert.deepEqual(heavy, [`${site.url}driftfield.wasm`]);
    const scripts = await Promise.all(fetched.filter((one) => one.url().endsWith(".js")).map((one) => one.body()));
    const weight = scripts.reduce((sum, body) => sum + gzipSync(body).length, 0);
    assert.ok(weight > 10_000 && weight < 100_000, `${weight} bytes`);

    const contours = figure(page.locator("#explore"), "Covariance");
    const before = await pixels(contours);
    await press(page, "Dark theme");
    await repainted(contours, before);
    await page.route("**/driftfield.wasm", (route) => route.fulfill({ status: 404 }));
    await page.reload();
    assert.equal(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor), "rgb(20, 24, 29)");
    await page.getByRole("alert").getByText(/The engine could not start: .+404/).waitFor();
  };
  return site.visit("", story, { ...STILL, prepare, expectErrors: /404/, viewport: { width: 1280, height: 800 } });
});

test("on a phone, in the dark, the plot is sharp and stays in sight while a far slider is moved, and axe passes", () =>
  site.visit(
    "",
    async (page) => {
      const view = await section(page, "explore");
      const contours = figure(view, "Covariance");
      const [width, shownWidth] = await contours.locator("canvas").evaluate((one) => [one.width, one.clientWidth]);
      assert.ok(Math.abs(width - 2 * shownWidth) <= 1, "one canvas pixel to a device pixel");
      await slider(view, "smoothness").evaluate((input) => input.scrollIntoView({ block: "end" }));
      const [before, value] = [await pixels(contours), await box(view, "smoothness").inputValue()];
      await slider(view, "smoothness").press("Home");
      await repainted(contours, before);
      assert.ok(Number(await box(view, "smoothness").inputValue()) < Number(value));
      const [plot, control] = await Promise.all(
        [contours.locator("canvas"), slider(view, "smoothness")].map((part) => part.boundingBox()),
      );
      assert.ok(plot.y >= 0 && plot.y + plot.height < control.y);

      await view.getByRole("button", { name: "Field", exact: true }).tap();
      await view.getByRole("img", { name: /A random field/ }).waitFor();
      await checkEverySection(page);
    },
    { ...STILL, ...PHONE, colorScheme: "dark", viewport: { width: 390, height: 664 } },
  ));

test("a sample of the field goes on to Fit", () =>
  visit("", "explore", async (view, page) => {
    const fit = page.locator("#fit");
    await press(view, "Stations");
    await press(view, "Sample this field");
    await fit.getByText("Sample of L-Matérn (stations, seed 1)").filter({ visible: true }).first().waitFor();
    assert.equal(new URL(page.url()).hash.slice(0, 4), "#fit");
  }));
