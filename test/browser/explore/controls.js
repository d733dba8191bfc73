// The controls under a finger and a keyboard, what they remember, and what the figures say of the model.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE } from "../../support/browser.js";
import { STILL, box, exported, figure, linked, press, screen, section, settled, slider, type } from "../../support/page.js";
import { site, visit } from "./shared.js";

const chooseFamily = (view, id) => view.getByRole("combobox", { name: "Family" }).selectOption(id);
const valuesOf = (view) => view.locator(".editor .number").evaluateAll((all) => all.map((one) => `${one.getAttribute("aria-label")} ${one.value}`));

async function centreOf(part) {
  const { x, y, width, height } = await part.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** The texts of a figure's SVG. */
async function textsOf(shown) {
  const read = (text) => [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map((one) => one.textContent);
  return shown.page().evaluate(read, String(await exported(shown, "SVG")));
}

test("on a phone a slider ignores a scroll and a tap, follows a sideways drag, and shows its number; the focus stays in sight", () =>
  site.visit(
    "",
    async (page) => {
      const view = await section(page, "explore");
      const session = await page.context().newCDPSession(page);
      const control = slider(view, "range");
      /** A finger lands at a share of the slider's width, and moves. */
      async function swipe(share, dx, dy) {
        await control.evaluate((input) => scrollBy(0, input.getBoundingClientRect().top - 600));
        const { x, y, width, height } = await control.boundingBox();
        const top = await page.evaluate(() => scrollY);
        const touch = (type, part) =>
          session.send("Input.dispatchTouchEvent", { type, touchPoints: type === "touchEnd" ? [] : [{ x: x + share * width + part * dx, y: y + height / 2 + part * dy }] });
        await touch("touchStart", 0);
        for (let step = 1; step <= 6 && (dx || dy); step++) await touch("touchMove", step / 6);
        // A finger that has come to rest does not fling the page.
        await page.waitForTimeout(120);
        await touch("touchEnd");
        await page.waitForTimeout(60);
        return (await page.evaluate(() => scrollY)) - top;
      }
      const thumb = await control.evaluate(({ value, min, max }) => (value - min) / (max - min));
      const position = await control.inputValue();
      for (const [share, dx, dy] of [[0.1, 0, -90], [0.9, 0, 90], [thumb, 0, -90], [0.7, 30, -90], [0.9, 0, 0]]) {
        const scrolled = await swipe(share, dx, dy);
        assert.equal(Math.sign(scrolled), Math.sign(-dy || 0), "the page scrolls");
        assert.deepEqual([await box(view, "range").inputValue(), await control.inputValue(), new URL(page.url()).search], ["0.55", position, ""]);
      }
      await swipe(thumb, 70, 4);
      const further = Number(await box(view, "range").inputValue());
      assert.ok(further > 0.8, `a drag of the thumb gives ${further}`);
      await swipe(0.4, -70, 0);
      assert.ok((await box(view, "range").inputValue()) < 0.4);

      for (const id of ["explore", "construction"]) {
        const shown = await section(page, id);
        await shown.locator(".bench-controls .number:visible").last().focus();
        for (let stop = 0; stop < 16; stop++) {
          await page.keyboard.press("Shift+Tab");
          const covered = await page.evaluate(async () => {
            for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
            const focused = document.activeElement;
            const figures = focused.closest(".bench").querySelector(".bench-figures");
            return !figures.contains(focused) && focused.getBoundingClientRect().top < figures.getBoundingClientRect().bottom && focused.outerHTML;
          });
          assert.equal(covered, false);
        }
      }
      for (const id of ["explore", "construction", "asymmetry", "compare", "varying", "validity"]) {
        const shown = await section(page, id);
        assert.equal(await shown.locator(".slider .number:visible").count(), await shown.getByRole("slider").count(), id);
      }
    },
    { ...STILL, ...PHONE },
  ));

test("a visit to another family or dimension keeps the settings, and Reset restores the opening ones", () =>
  visit("?family=gl-ch&tail=0.7&decay=2.5&velocity=-1,2&spread=0.6,0.1,25&anisotropy=3,30", "explore", async (view, page) => {
    const before = await valuesOf(view);
    for (const id of ["gneiting", "station", "l-cascade", "gl-ch"]) await chooseFamily(view, id);
    assert.deepEqual(await valuesOf(view), before);
    for (const name of ["1D", "3D", "2D"]) await press(view, name);
    assert.deepEqual(await valuesOf(view), before);
    await chooseFamily(view, "metric");
    await press(view, "1D");
    await chooseFamily(view, "gl-ch");
    await type(view, "velocity", 0.5);
    await linked(page, "velocity", "0.5");
    await press(view, "2D");
    assert.deepEqual(await valuesOf(view), before.with(0, "velocity east, as a number 0.5"));

    await press(view, "Reset");
    await page.waitForURL(({ search }) => search === "");
    assert.equal(await box(view, "range").inputValue(), "0.55");
  }));

test("a slider that a mistyped number has stretched shrinks back", () =>
  visit("", "explore", async (view, page) => {
    const control = slider(view, "velocity east");
    const usual = await control.getAttribute("max");
    for (const [value, max] of [[500, "500"], [50, "50"], [0.5, usual], [500, "500"]]) {
      await type(view, "velocity east", value);
      await linked(page, "velocity", `${value},0.6`);
      assert.equal(await control.getAttribute("max"), max);
    }
    await control.fill("0");
    await linked(page, "velocity", "0,0.6");
    assert.equal(await control.getAttribute("max"), usual);
  }));

test("zoomed in, the arrow's handle stays on its line, and the peak is named and pointed to", () =>
  visit("?family=l-matern&range=1&velocity=2,1&spread=1,1,0", "explore", async (view, page) => {
    const contours = figure(view, "Covariance");
    const arrow = view.getByRole("button", { name: "velocity arrow" });
    assert.ok((await textsOf(contours)).includes("peak 0.5"));
    const [tipX, tipY] = await centreOf(arrow);
    const [diamondX, originY] = await centreOf(view.getByRole("button", { name: "shape of the pattern" }));
    const unit = (tipX - diamondX) / 3;
    assert.ok(Math.abs(originY - tipY - unit) < 1);

    await press(view, "Zoom in");
    await contours.getByRole("img", { name: /peaks at 0.5, at the lag \(2, 1\), beyond the map/ }).waitFor();
    assert.ok((await textsOf(contours)).includes("peak 0.5 at (2, 1)"));
    const [x, y] = await centreOf(arrow);
    const [westX] = await centreOf(view.getByRole("button", { name: "shape of the pattern" }));
    assert.ok(Math.abs((originY - y) / (0.75 * (x - westX)) - 0.5) < 0.01, "it lies in the direction of the velocity");
    assert.equal(await view.getByRole("button", { name: "spread ellipse" }).count(), 0, "grips beyond the map are not piled on its edge");
    await arrow.click();
    assert.equal(await box(view, "velocity east").inputValue(), "2", "a press alone changes nothing");
    await page.mouse.down();
    await page.mouse.move(x - (x - westX) / 4, originY, { steps: 3 });
    await page.mouse.up();
    for (const [name, value] of [["velocity east", 1], ["velocity north", 0]]) assert.ok(Math.abs((await box(view, name).inputValue()) - value) < 0.03, name);
  }));

test("captions promise no drift and no arrow of a family that has none, and the first screen explains its words", () =>
  visit("", "explore", async (view, page) => {
    assert.match(await page.locator("#explore").innerText(), /A covariance says how alike.+lag is how far apart.+The ellipse is how much the velocity varies/s);
    await chooseFamily(view, "frozen-matern");
    assert.doesNotMatch(await view.locator("figcaption").first().innerText(), /ellipse/);
    await chooseFamily(view, "gneiting");
    for (const dimension of ["1D", "2D"]) {
      await screen(page, "explore");
      await press(view, dimension);
      for (const id of ["explore", "asymmetry", "slices", "compare"]) {
        const captions = String(await (await section(page, id)).locator("figcaption").allTextContents());
        assert.doesNotMatch(captions, /arrow|ellipse|stream|slant|its drift|Warm/, id);
        assert.match(captions, /no drift|symmetric/, id);
      }
    }
  }));

test("every export carries its title, the model and the lag", () =>
  visit("?family=l-ch&tail=0.7&velocity=1,0.5&lag=1.5&timeUnit=day", "asymmetry", async (view) => {
    const shown = figure(view, "Asymmetry");
    for (const text of [(await textsOf(shown)).join(" "), String(await exported(shown, "CSV")).slice(0, 900)]) {
      assert.match(text, /Asymmetry.+L-CH with .+tail 0\.7, velocity \(1, 0\.5\).+Time lag u = 1\.5 day\./s);
    }
    const png = await exported(shown, "PNG");
    assert.ok(png.readUInt32BE(20) > 2400 / 1.12 + 200, "the picture has room for them under the plot");
  }));

test("validity sums up every form, and each row opens its own", () =>
  visit("", "validity", async (view, page) => {
    const rows = await view.locator(".forms tbody tr").allInnerTexts();
    assert.deepEqual(rows.map((row) => /Not negative/.test(row)), [false, false, true, true, true]);
    assert.match(rows[1], /−6\.770/);
    await press(view, "Gneiting");
    await linked(page, "valid.form", "gneiting");
    await settled(view);
  }));
