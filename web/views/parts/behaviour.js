/** What Theorem 2 says of a stored model, in the engine's words. */

import { fill, h } from "../../ui/dom.js";
import { messageOf } from "../../ui/notice.js";
import { coalesce } from "../../ui/schedule.js";
import { definitions } from "../../ui/tables.js";

/** @param {import("../model/state.js").ModelViewOptions} options */
export function behaviourList({ engine, store }) {
  const element = h("div");
  const refresh = coalesce(async () => {
    const { model, dimension } = store.get();
    /** @type {[string, string][]} */
    const facts = await engine.call("behaviour", { model, dimension }).then(
      ({ smoothness, space, time, path, drifts, stretch }) => [
        ...(stretch ? [/** @type {[string, string]} */ (["Shape", stretch])] : []),
        ["Up close", smoothness.text],
        ["Far away", space.text],
        ["Long after", drifts ? `${time.text} ${path.text}` : time.text],
      ],
      (error) => [["No description", messageOf(error)]],
    );
    fill(element, definitions("facts", facts));
  });
  return { element, destroy: store.watch(refresh, ["model", "dimension"]) };
}
