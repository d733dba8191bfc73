/** Keeps the page's stores and its address in step, so that any view can be linked to and Back undoes a change. */

import { setDifferences } from "../../ui/store.js";
import { createReader, pairsOf, toQuery } from "../link/reader.js";

/** Changes less than this many milliseconds apart, such as those of a drag, are one step of the history. */
const pause = 500;

/**
 * @param {{store: import("../../ui/store.js").Store<any>, codec: import("../link/reader.js").Codec<any>}[]} parts
 * @param {HTMLElement} content Is marked as busy while an address is being read.
 * @param {(problems: string[]) => void} report Hears what each address held that could not be used.
 * @returns {Promise<void>} Settles when the stores hold what the present address says.
 */
export async function followAddress(parts, content, report) {
  let [known, reading, timer] = ["", true, 0];

  /** @param {"pushState" | "replaceState"} how */
  function write(how) {
    const address = new URL(location.href);
    address.search = toQuery(parts.flatMap(({ store, codec }) => pairsOf(codec, store.get())));
    if (address.search === location.search) return false;
    history[how](history.state, "", address);
    known = location.search;
    return true;
  }

  function changed() {
    if (reading || (!timer && !write("pushState"))) return;
    clearTimeout(timer);
    timer = window.setTimeout(finish, pause);
  }

  /** Ends a step of the history with the last of its changes. */
  function finish() {
    if (!timer) return;
    clearTimeout(timer);
    timer = 0;
    write("replaceState");
  }

  async function read() {
    clearTimeout(timer);
    [timer, reading] = [0, true];
    const search = (known = location.search);
    content.setAttribute("aria-busy", "true");
    const reader = createReader(new URLSearchParams(search));
    const states = await Promise.all(parts.map(({ codec }) => codec.read(reader)));
    if (search !== known) return;
    content.setAttribute("aria-busy", "false");
    parts.forEach(({ store }, i) => setDifferences(store, states[i]));
    reading = false;
    report(reader.problems());
  }

  for (const { store } of parts) store.watch(changed);
  addEventListener("popstate", () => location.search !== known && read());
  addEventListener("click", ({ target }) => target instanceof Element && target.closest("a") && finish(), true);
  await read();
}
