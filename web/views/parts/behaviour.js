/** What Theorem 2 says of a stored model, in the engine's words. */

import { fill, h } from "../../ui/dom.js";
import { messageOf } from "../../ui/notice.js";
import { coalesce } from "../../ui/schedule.js";
import { definitions } from "../../ui/tables.js";
import { parameterOf } from "../model/registry.js";

const bySize = "By size";

/** @param {import("../model/state.js").ModelViewOptions} options */
export function behaviourList({ engine, families, store }) {
  const element = h("div");

  /** @returns {Promise<[string, string][]>} */
  async function factsNow() {
    const { model, dimension, units } = store.get();
    const { smoothness, space, time, path, drifts, stretch } = await engine.call("behaviour", { model, dimension });
    const cascades = model.terms.filter((term) => parameterOf(families, term, "still-size"));
    const { terms } = cascades.length > 0 ? await engine.call("patterns", { model: { terms: cascades }, dimension, units }) : { terms: [] };
    /** @type {[string, string | undefined][]} */
    const facts = [
      [bySize, terms.map(({ text }) => text).join(" ")],
      ["Shape", stretch],
      ["Up close", smoothness.text],
      ["Far away", space.text],
      ["Long after", drifts ? `${time.text} ${path.text}` : time.text],
    ];
    return facts.flatMap(([name, text]) => (text ? [[name, text]] : []));
  }

  const refresh = coalesce(async () => {
    const facts = await factsNow().catch((error) => /** @type {[string, string][]} */ ([["No description", messageOf(error)]]));
    fill(element, definitions(facts[0][0] === bySize ? "facts with-lead" : "facts", facts));
  });
  return { element, destroy: store.watch(refresh, ["model", "dimension", "units"]) };
}
