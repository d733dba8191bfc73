/**
 * Which change a figure is answering. A host may pass each figure's changes to another, and a figure applies them
 * a moment later. Changes are therefore numbered, and none goes back to a figure that has told of it or has a later one.
 */

/** @typedef {{order: number, told: Set<object>}} Cause `told` holds the figures that have announced it. */
/** @typedef {{cause: Cause, teller?: object}} Telling */

/** For this many milliseconds after an event, its model is taken to be passed on in answer to it. */
const patience = 1000;

let count = 0;
/** @type {Telling | undefined} */
let present;
/** @type {WeakMap<object, Telling & {time: number}>} By the model in an event. */
const announced = new WeakMap();
/** @type {Set<() => void>} Each has a figure notice the attributes that a listener has just set. */
export const afterTelling = new Set();

/** @returns {Cause} */
const newCause = () => ({ order: ++count, told: new Set() });

/**
 * @param {Telling} telling
 * @param {() => void} act
 */
function during(telling, act) {
  const outer = present;
  present = telling;
  try {
    act();
  } finally {
    present = outer;
  }
}

/** @typedef {(apply: () => void) => void} Commit Applies a change, unless the figure has had a later one meanwhile. */

/** One figure's place in the order of changes. */
export class Changes {
  #latest = 0;

  /**
   * Admits a change that the host asks for, unless it is an echo.
   * @param {object} [model] The host's own object, if the change is a model.
   * @returns {Commit | undefined}
   */
  admit(model) {
    const earlier = model && announced.get(model);
    const telling = present ?? (earlier && performance.now() - earlier.time < patience ? earlier : undefined);
    const cause = telling && telling.teller !== this ? telling.cause : newCause();
    if (cause.told.has(this) || cause.order < this.#latest) return undefined;
    this.#latest = cause.order;
    return (apply) => void (cause.order >= this.#overtaken && during({ cause }, apply));
  }

  /** The order of the last change that the figure has shown. */
  #overtaken = 0;

  /**
   * @param {object | undefined} model The one in the event.
   * @param {() => void} dispatch
   */
  tell(model, dispatch) {
    const telling = { cause: present?.cause ?? newCause(), teller: this };
    telling.cause.told.add(this);
    this.#overtaken = telling.cause.order;
    this.#latest = Math.max(this.#latest, telling.cause.order);
    if (model) announced.set(model, { ...telling, time: performance.now() });
    during(telling, () => {
      dispatch();
      afterTelling.forEach((notice) => notice());
    });
  }
}
