// The main story in WebKit, in Firefox, and by touch at phone width. Playwright cannot drive a stock Firefox; Puppeteer can.

import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import puppeteer from "puppeteer-core";
import { serveFolder } from "../../scripts/lib/static-server.js";
import { LAUNCH } from "../support/browser.js";
import { dist } from "../support/dist.js";
import { findBrowser } from "../support/installed.js";
import { LONG } from "../support/long.js";
import { mainStory } from "../support/story.js";
import { openWebKit } from "../support/webdriver.js";

const server = await serveFolder(dist);
after(() => server.close());

const desktop = { width: 1280, height: 900 };

async function withPuppeteer(launch, viewport) {
  const browser = await puppeteer.launch({ ...launch, defaultViewport: viewport });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    const driver = {
      goto: (url) => page.goto(url),
      reload: () => page.reload(),
      evaluate: (work, ...args) => page.evaluate(work, ...args),
      press: ([x, y]) => (viewport.hasTouch ? page.touchscreen.tap(x, y) : page.mouse.click(x, y)),
      drag: (from, to) => (viewport.hasTouch ? swipe : drag)(page, from, to),
    };
    await mainStory(driver, server.url);
    assert.deepEqual(problems, []);
  } finally {
    await browser.close();
  }
}

async function swipe({ touchscreen }, from, to) {
  const finger = await touchscreen.touchStart(...from);
  await finger.move(...to);
  await finger.end();
}

async function drag({ mouse }, from, to) {
  await mouse.move(...from);
  await mouse.down();
  await mouse.move(...to);
  await mouse.up();
}

describe("the main story", { concurrency: true }, () => {
  test("in WebKit", { skip: process.platform !== "linux" && "WebKitWebDriver exists only on Linux" }, async () => {
    const browser = await openWebKit(desktop);
    await mainStory(browser, server.url).finally(browser.close);
  });

  test("in Firefox", LONG, () => withPuppeteer({ browser: "firefox", executablePath: findBrowser("firefox") }, desktop));

  test("by touch at phone width", () =>
    withPuppeteer({ ...LAUNCH, args: [...LAUNCH.args, "--no-sandbox"] }, { width: 390, height: 844, hasTouch: true, isMobile: true }));
});
