// What the tests of the page's figures share.

import { readFile } from "node:fs/promises";
import { AxeBuilder } from "@axe-core/playwright";

/** Keeps the moving field still, which spares the processor. */
export const STILL = { reducedMotion: "reduce" };

/** Goes to a screen of the page by its address, unless it is shown already. */
export async function screen(page, id) {
  const shown = page.locator(`section#${id}`);
  await page.locator(".masthead [aria-current]").waitFor();
  await shown.evaluate((element) => element.hidden && (location.hash = element.id));
  await shown.waitFor();
}

/** Goes to a topic and waits until its visible figures are drawn. */
export async function section(page, id) {
  const place = page.locator(`#${id} .place`);
  await screen(page, id);
  await page.locator(`#${id} .place.loaded`).waitFor();
  await place.evaluate((element) => element.scrollIntoView());
  await settled(place);
  return place;
}

/** Waits until no figure on screen is being computed. */
export function settled(place) {
  return place.evaluate(async (element) => {
    const onScreen = ({ top, bottom, height }) => height > 0 && top < innerHeight && bottom > 0;
    const busy = () => (element.shadowRoot ?? element).querySelectorAll('figure[aria-busy="true"] .stage');
    const deadline = performance.now() + 30_000;
    while ([...busy()].some((stage) => onScreen(stage.getBoundingClientRect()))) {
      if (performance.now() > deadline) throw new Error("a figure was never drawn");
      await new Promise(requestAnimationFrame);
    }
  });
}

/** What axe finds wrong with a page. */
export async function violations(page) {
  const found = await new AxeBuilder({ page }).options({ resultTypes: ["violations"] }).setLegacyMode().analyze();
  return found.violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)]);
}

export const figure = (place, title) => place.getByRole("figure", { name: title, exact: true });
export const box = (place, name) => place.getByRole("textbox", { name: `${name}, as a number`, exact: true });
export const slider = (place, name) => place.getByRole("slider", { name, exact: true });
export const press = (place, name) => place.getByRole("button", { name, exact: true }).click();

export async function type(place, name, text) {
  await box(place, name).fill(String(text));
  await box(place, name).press("Enter");
}

/** Waits until the address holds a key, with the given value if there is one. */
export function linked(page, key, value) {
  return page.waitForURL(({ searchParams }) =>
    value === undefined ? searchParams.has(key) : searchParams.get(key) === value,
  );
}

/** The file that an action downloads. */
export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFile(await download.path());
}

export function exported(shown, format) {
  return downloaded(shown.page(), async () => {
    await shown.locator("summary").click();
    await shown.getByRole("button", { name: format }).click();
  });
}

/** The rows of a figure's CSV, with numbers as numbers. */
export async function numbersOf(shown) {
  const lines = String(await exported(shown, "CSV"))
    .trim()
    .split("\n")
    .slice(1);
  const cells = (line) =>
    line.match(/"[^"]*"|[^,]+/g).map((cell) => (Number.isNaN(Number(cell)) ? cell.replaceAll('"', "") : Number(cell)));
  return lines.map(cells);
}

export const pixels = (shown) => shown.locator("canvas").evaluate((canvas) => canvas.toDataURL());

/** Waits until a figure's picture differs from an earlier one. */
export async function repainted(shown, before) {
  const canvas = await shown.locator("canvas").elementHandle();
  await shown.page().waitForFunction(([element, old]) => element.toDataURL() !== old, [canvas, before]);
}

/** L-Matérn with smoothness ½ on a line, from its closed form. */
export function exponential(h, u, { range, velocity, spread }) {
  const widening = 1 + spread * u * u;
  return Math.exp(-Math.abs(h - velocity * u) / Math.sqrt(widening) / range) / Math.sqrt(widening);
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
