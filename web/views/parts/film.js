/** A figure that plays a random field through time, with a play button, a slider of the time and a new seed. */

import { createFigure } from "../../plots/figure.js";
import { fill, iconButton } from "../../ui/dom.js";
import { formatQuantity, roundTo, withUnit } from "../../ui/format.js";
import { numberControl } from "../../ui/number-control.js";
import { playButton } from "../../ui/play-button.js";
import { coalesce, watchNear } from "../../ui/schedule.js";
import { figurePart } from "./workbench.js";

/**
 * A film runs this many time steps either side of zero, then starts again. It stays near zero because
 * a change of velocity moves the picture in proportion to the time.
 */
const filmSteps = 20;
const stepsPerSecond = 1.2;

/**
 * @template {{seed: number, time: number | null}} State
 * @param {object} options
 * @param {string} options.title
 * @param {() => string[]} options.about The lines of an export, to which the seed and the time are added.
 * @param {import("../../ui/store.js").Store<State>} options.store Its time is null while the film plays.
 * @param {(keyof State)[]} options.keys The rest of the state that the picture depends on.
 * @param {() => {step: number, unit?: string, isStill?: boolean}} options.timing A still has no time to play.
 * @param {(time: number) => Promise<import("../../plots/scene.js").Plot>} options.plot
 * @param {HTMLElement} [options.companion] Another picture that `plot` keeps up to date. The film runs while either is near the screen.
 */
export function createFilm({ title, about, store, keys, timing, plot, companion }) {
  const moment = () => (timing().isStill ? "" : `, at time t = ${formatQuantity(clock, timing().unit)}`);
  const figure = createFigure({ title, about: () => [...about(), `Seed ${store.get().seed}${moment()}.`] });
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  /** @type {Set<HTMLElement>} */
  const near = new Set();
  let [invited, clock, request, lastTick, laidOut] = [false, 0, 0, 0, ""];
  /** @type {ReturnType<typeof numberControl>} */
  let scrubber;

  const set = (/** @type {{seed?: number, time?: number | null}} */ change) => store.set(/** @type {Partial<State>} */ (change));
  const playing = () => store.get().time === null && !timing().isStill && (invited || !calm.matches);
  const filmEnd = () => filmSteps * timing().step;
  const roundedClock = () => roundTo((Math.round((200 * clock) / filmEnd()) * filmEnd()) / 200, 6);

  const redraw = coalesce(async () => {
    if (near.size === 0) return;
    // Painting waits its turn, so that the engine can meanwhile work on the next frame.
    await plot(clock).then((picture) => setTimeout(figure.show, 0, picture), figure.fail);
  });

  /** @param {number} now */
  function tick(now) {
    request = 0;
    if (near.size === 0 || !playing()) return;
    const seconds = Math.min(0.25, (now - lastTick) / 1000);
    lastTick = now;
    clock += Math.max(0, seconds) * stepsPerSecond * timing().step;
    if (Math.abs(clock) > filmEnd()) clock = -filmEnd();
    if (!scrubber.element.querySelector(".number:focus")) scrubber.set(roundedClock());
    redraw();
    request = requestAnimationFrame(tick);
  }

  function refresh() {
    if (laidOut !== JSON.stringify(timing())) layOut();
    toggle.set(playing());
    clock = store.get().time ?? clock;
    scrubber.set(store.get().time ?? roundedClock());
    redraw();
    if (request) return;
    lastTick = performance.now();
    request = requestAnimationFrame(tick);
  }

  const toggle = playButton(() => {
    const time = playing() ? roundedClock() : null;
    invited = true;
    set({ time });
    refresh();
  });

  function layOut() {
    laidOut = JSON.stringify(timing());
    if (Math.abs(clock) > filmEnd()) clock = 0;
    scrubber = numberControl({
      name: "time of the field",
      label: withUnit("time t", timing().unit),
      range: { min: -filmEnd(), max: filmEnd(), step: roundTo(filmEnd() / 200, 6) },
      onInput: (time) => set({ time }),
    });
    fill(figure.footer, !timing().isStill && [toggle.element, scrubber.element]);
  }

  figure.tools.prepend(iconButton("shuffle", "New seed", () => set({ seed: store.get().seed + 1 })));
  calm.addEventListener("change", refresh);
  const stops = [
    store.watch(refresh, [...keys, "seed", "time"]),
    ...[figure.stage, ...(companion ? [companion] : [])].map((stage) =>
      watchNear(stage, 0, (isNear) => {
        if (isNear) near.add(stage);
        else near.delete(stage);
        refresh();
      }),
    ),
    () => {
      near.clear();
      calm.removeEventListener("change", refresh);
    },
  ];
  return {
    figure,
    /** The film as a part of a view. @param {...(() => void)} others What else ends with it. */
    part: (...others) => figurePart(figure, ...stops, ...others),
  };
}
