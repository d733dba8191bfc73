/** Keeps a section in step with the open data set and fit. */

import { fill, h } from "../../ui/dom.js";
import { failure } from "../../ui/notice.js";

/** @import { Context, Part } from "./types.js" */

/**
 * The section is dropped when other data or another fit is opened, and is made only when it is shown or reported.
 * @param {Context} context
 * @param {import("./chapters.js").Loader["load"]} load
 * @param {{isShown: () => boolean, isPossible: () => boolean}} chapter
 * @returns {Part & {update: () => void}}
 */
export function follower(context, load, { isShown, isPossible }) {
  const element = h("div", { class: "follower" });
  /** @type {Part | undefined} */
  let part;
  /** @type {string | undefined} What the section was made for. */
  let madeFor;
  let turn = 0;
  let making = Promise.resolve();

  function drop() {
    part?.destroy();
    [part, madeFor] = [undefined, undefined];
    turn++;
    fill(element);
  }

  /** @param {boolean} wanted */
  function update(wanted) {
    const { data, fit } = context.workspace.state.get();
    const subject = `${data?.id} ${fit?.id}`;
    if (subject === madeFor) return;
    drop();
    if (!wanted) return;
    madeFor = subject;
    making = make();
  }

  async function make() {
    const mine = turn;
    try {
      const section = await load();
      if (mine !== turn) return;
      const made = await section(context);
      if (mine === turn) fill(element, (part = made).element);
      else made.destroy();
    } catch (error) {
      if (mine !== turn) return;
      madeFor = undefined;
      fill(element, failure("This part cannot be shown", error));
    }
  }

  const follow = () => update(isPossible() && isShown());
  const stop = context.workspace.state.watch(follow, ["data", "fit"]);
  return {
    element,
    update: follow,
    settings: () => part?.settings?.() ?? {},
    async summary() {
      update(isPossible());
      await making;
      return part?.summary?.() ?? [];
    },
    destroy() {
      stop();
      drop();
    },
  };
}
