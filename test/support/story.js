// The main story, told to any browser that can open a page, run a function in it, press and drag.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

const logLikelihoodIn = (text) => -/Log-likelihood\s+−([\d,.]+)/.exec(text)[1].replace(",", "");

// These run in the page.

/** The middle of the first visible element that matches, and has the text if one is given. It is scrolled into view. */
function middleOf(selector, text) {
  const root = document.querySelector("drift-field")?.shadowRoot ?? document;
  const found = [...root.querySelectorAll(selector)].find((one) => one.getClientRects().length > 0 && (!text || one.innerText.includes(text)));
  found?.scrollIntoView({ block: "center", behavior: "instant" });
  const { x, y, width, height } = found?.getBoundingClientRect() ?? {};
  return found && [x + width / 2, y + height / 2];
}

function addressOfDrawnPreview() {
  const frame = document.querySelector("dialog iframe");
  const figure = frame?.contentDocument?.querySelector("drift-field")?.shadowRoot;
  return figure?.querySelector('.report.found figure[aria-busy="false"]') && Promise.all([...frame.contentDocument.fonts].map((font) => font.load())).then(() => frame.src);
}

function listen() {
  window.problems = [];
  addEventListener("error", ({ message }) => window.problems.push(message));
  addEventListener("unhandledrejection", ({ reason }) => window.problems.push(String(reason)));
}

/** Firefox logs an error for a font that is still on its way when the page is left. */
const problemsOnLeaving = () => Promise.all([...document.fonts].map((font) => font.load())).then(() => window.problems);

/**
 * Explores a model, fits the Irish wind as the paper did, finds the fit again after a reload, and shows it in an embedded figure.
 * @param {string} home The site's address.
 * @param {(name: string) => unknown} [pause] Is called at each scene.
 */
export async function mainStory(browser, home, pause) {
  async function until(work, ...args) {
    for (const deadline = Date.now() + 180_000; Date.now() < deadline; await setTimeout(150)) {
      const result = await browser.evaluate(work, ...args);
      if (result) return result;
    }
    throw new Error(`The page never had ${args.join(" ")}. It says: ${await browser.evaluate(() => document.body.innerText.slice(0, 2000))}`);
  }
  const find = (selector, text = "") => until(middleOf, selector, text);
  const press = async (selector, text) => browser.press(await find(selector, text));
  const report = () => find(".report.found").then(() => browser.evaluate(() => document.querySelector(".report.found").innerText));
  async function turn(go) {
    assert.deepEqual((await browser.evaluate(problemsOnLeaving)) ?? [], []);
    await go();
    await browser.evaluate(listen);
  }

  await turn(() => browser.goto(`${home}?velocity=0,0&time=0`));
  await find('#explore canvas[aria-label*="at the lag (0, 0)"]');
  const [x, y] = await find("#explore .handle.main");
  await browser.drag([x, y], [x - 60, y]);
  await find('#explore canvas[aria-label*="at the lag (−"]');
  const colours = await browser.evaluate(() => ["--paper", "--ink", "--accent"].map((name) => CSS.supports("color", getComputedStyle(document.body).getPropertyValue(name))));
  assert.deepEqual(colours, [true, true, true], "the sliders are drawn in these");
  await pause?.("explore");

  await press(".masthead a", "Analyse");
  await press("#fit button", "The paper’s own analysis");
  const found = await report();
  assert.match(found, /no drift/);
  assert.ok(logLikelihoodIn(found) > -12_535.5, "the best known with a mean of 0 is −12,535.0");
  await turn(() => browser.reload());
  assert.equal(logLikelihoodIn(await report()), logLikelihoodIn(found));
  assert.ok(await browser.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await pause?.("fit");

  await press('[data-share="fit"] button', "Share");
  const frame = await until(addressOfDrawnPreview);
  await pause?.("share");
  await browser.evaluate(() => document.querySelector("dialog").close());
  await turn(() => browser.goto(frame));
  await find(".report.found", "no drift");
  await find('canvas[aria-label*="Contour map"]');
  await pause?.("figure");
  await turn(() => {});
}
