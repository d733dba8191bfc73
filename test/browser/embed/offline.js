// The hosted site without a network, and what happens when a new release replaces it.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { answered } from "../../support/analysis.js";
import { dist, root } from "../../support/dist.js";
import { LONG } from "../../support/long.js";
import { section } from "../../support/page.js";
import { drawn, host, script, site, visit } from "./shared.js";

/** Builds a release whose WebAssembly, and so whose scripts, all differ from dist's. */
const nextRelease = () => (built ??= buildNextRelease());
let built;

async function buildNextRelease() {
  const folder = join(root, ".cache/next-release");
  await mkdir(folder, { recursive: true });
  const customSection = Buffer.from("\x00\x05\x04next");
  for (const name of (await readdir(dist)).filter((name) => name.endsWith(".wasm"))) {
    await writeFile(join(folder, name), Buffer.concat([await readFile(join(dist, name)), customSection]));
  }
  const command = 'source scripts/lib/common.sh; node scripts/lib/bundle.js "$0" "$(wasm_go env GOROOT)"';
  await promisify(execFile)("bash", ["-c", command, folder], { cwd: root });
  return folder;
}

const scriptOf = (page) => page.locator("script[src]").getAttribute("src");

/** Waits until a new service worker takes charge of a page. */
function keptAfresh(page) {
  return page.evaluate(() => {
    const changed = new Promise((resolve) => navigator.serviceWorker.addEventListener("controllerchange", resolve));
    return navigator.serviceWorker.register("offline.js").then((kept) => kept.update()).then(() => changed).then(() => {});
  });
}

async function openIrishWind(page) {
  await section(page, "explore");
  await page.getByRole("link", { name: /the Irish wind/ }).click();
  assert.match(await (await answered(page)).innerText(), /km\/day toward the east/);
}

test("after one visit the site works offline, and a new release never mixes with the old", LONG, async (t) => {
  t.after(() => Object.assign(host, { down: false, folder: dist }));
  const story = async (old) => {
    await old.waitForFunction(() => navigator.serviceWorker.controller);
    host.down = true;
    await old.reload();
    await drawn(old);
    assert.match(await old.evaluate(async () => (await fetch("tutorial/")).text()), /lopsided covariance/);

    Object.assign(host, { down: false, folder: await nextRelease() });
    const fresh = await old.context().newPage();
    await fresh.goto(host.copy);
    const newScript = await scriptOf(fresh);
    assert.notEqual(newScript, await scriptOf(old));
    await Promise.all([keptAfresh(fresh), drawn(fresh)]);

    // Neither tab has used these parts yet, and each must get its own release's.
    host.down = true;
    await old.bringToFront();
    await section(old, "tails");
    await openIrishWind(old);
    await old.reload();
    assert.equal(await scriptOf(old), newScript);
    await drawn(await section(old, "explore"));
  };
  await visit(host.copy, story, { serviceWorkers: "allow" });
});

test("a visit to the tutorial alone stores it, with figures that were never shown", LONG, async (t) => {
  t.after(() => (host.down = false));
  const story = async (page) => {
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    host.down = true;
    await page.reload();
    const figure = page.locator('[panel="asymmetry"]');
    await figure.scrollIntoViewIfNeeded();
    await figure.getByText(/not symmetric/).waitFor();
  };
  await visit(`${host.copy}tutorial/`, story, { serviceWorkers: "allow" });
});

const retry = (place) => place.getByRole("button", { name: "Retry" });
const lost = { expectErrors: /Failed to load resource|ERR_/ };

test("a figure offers Retry when its engine, a script or a later file is lost, and then works", LONG, async () => {
  for (const [missing, attributes, works] of [
    ["**/driftfield.wasm*", "", drawn],
    ["**/chunk-*.js", "", drawn],
    ["**/predict.wasm*", 'view="diagnostic"', (page) => page.getByText(/not symmetric/).waitFor()],
  ]) {
    const story = async (page) => {
      await page.evaluate(() => customElements.whenDefined("drift-field").then(() => {}));
      await page.route(missing, (route) => route.abort());
      await page.locator("main").evaluate((main, html) => (main.innerHTML = html), `<drift-field ${attributes}></drift-field>`);
      await retry(page).waitFor();
      await page.unroute(missing);
      await retry(page).click();
      await works(page);
      assert.equal(await retry(page).count(), 0);
    };
    await visit(host.page(script), story, lost);
  }
});

test("after a new release has replaced a page's files, Retry shows the figure from that release", async (t) => {
  t.after(() => (host.folder = dist));
  const story = async (page) => {
    await page.evaluate(() => customElements.whenDefined("drift-field").then(() => {}));
    host.folder = await nextRelease();
    await page.locator("main").evaluate((main) => (main.innerHTML = '<drift-field controls="velocity"></drift-field>'));
    await retry(page).click();
    await drawn(page);
    const figure = page.locator("main > drift-field");
    const changed = figure.evaluate((element) => {
      element.setAttribute("range", "0.9");
      return new Promise((resolve) => element.addEventListener("change", () => resolve(element.model.terms[0].range)));
    });
    assert.equal(await changed, 0.9);
    assert.equal(await page.getByRole("button", { name: "Share" }).count(), 1);
  };
  await visit(host.page(script.replace(site.url, host.copy)), story, lost);
});
