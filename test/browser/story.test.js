// The main story in Firefox, and by touch at phone width. Playwright cannot drive a stock Firefox; Puppeteer can.

import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import puppeteer from "puppeteer-core";
import { serveFolder } from "../../scripts/lib/static-server.js";
import { LAUNCH } from "../support/browser.js";
import { dist } from "../support/dist.js";
import { findBrowser } from "../support/installed.js";

const server = await serveFolder(dist);
after(() => server.close());

const logLikelihoodIn = (text) => -/Log-likelihood\s+−([\d,.]+)/.exec(text)[1].replace(",", "");

/** Explores a model, fits the Irish wind, and finds the fit again after a reload. */
async function mainStory(launch, viewport, more) {
  const browser = await puppeteer.launch({ ...launch, defaultViewport: viewport });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    const find = (selector) => page.waitForSelector(selector, { visible: true });
    const labelled = (text) => [...document.querySelectorAll("a, button")].find((one) => one.offsetWidth && one.innerText === text);
    const press = async (text) => (await page.waitForFunction(labelled, {}, text))[viewport.hasTouch ? "tap" : "click"]();
    const report = async () => (await find(".report.found")).evaluate((element) => element.innerText);
    // Firefox logs an error for a font that is still on its way when the page is left.
    const loadFonts = () => page.evaluate(() => Promise.all([...document.fonts].map((font) => font.load())).then(() => {}));

    await page.goto(`${server.url}?velocity=0,0&time=0`);
    await find('#explore canvas[aria-label*="at the lag (0, 0)"]');
    const { x, y, width, height } = await (await find("#explore .handle.main")).boundingBox();
    await drag(page, [x + width / 2, y + height / 2], -60, viewport.hasTouch);
    await find('#explore canvas[aria-label*="at the lag (−"]');

    await press("Fit the Irish wind");
    await page.waitForFunction(() => document.querySelector("#fit").innerText.includes("72,314"));
    await press("Fit L-Matérn");
    const found = await report();
    assert.match(found, /This model finds no drift/);
    assert.ok(logLikelihoodIn(found) > -12_535.5, "the best known with a mean of 0 is −12,535.0");
    await loadFonts();
    await page.reload();
    assert.equal(logLikelihoodIn(await report()), logLikelihoodIn(found));
    assert.ok(await page.evaluate((width) => document.documentElement.scrollWidth <= width, viewport.width));

    await loadFonts();
    await more?.(page);
    assert.deepEqual(problems, []);
  } finally {
    await browser.close();
  }
}

async function drag(page, [x, y], by, touch) {
  if (touch) {
    const finger = await page.touchscreen.touchStart(x, y);
    await finger.move(x + by, y);
    return finger.end();
  }
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + by, y);
  await page.mouse.up();
}

describe("the main story", { concurrency: true }, () => {
  test("in Firefox, where an embedded figure also draws", () =>
    mainStory({ browser: "firefox", executablePath: findBrowser("firefox") }, { width: 1280, height: 900 }, async (page) => {
      await page.goto(`${server.url}embed.html?view=asymmetry&velocity=0,0`);
      await page.waitForFunction(() => document.querySelector("drift-field")?.shadowRoot.querySelector('[aria-label*="zero everywhere"]'));
    }));

  test("by touch at phone width", () =>
    mainStory({ ...LAUNCH, args: [...LAUNCH.args, "--no-sandbox"] }, { width: 390, height: 844, hasTouch: true, isMobile: true }));
});
