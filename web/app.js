/** Wires the page: one engine, a store for each part of the address, and a view for each place in index.html. */

import { connect } from "./engine/client.js";
import { compiled } from "./engine/modules.js";
import { createStore } from "./ui/store.js";
import { codecsFor, servicesFor, views } from "./views/catalogue.js";
import { pairsOf } from "./views/link/reader.js";
import { stateFor } from "./views/model/state.js";
import { followAddress } from "./views/page/address.js";
import { followReader, mountWhenNear, showFailure, showLinkProblems, switchThemeWith } from "./views/page/chrome.js";
import { keepForOffline } from "./views/page/offline.js";
import { shareButton } from "./views/share/button.js";

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/** @param {string} name */
const place = (name) => find(`[data-place="${name}"]`);

/**
 * @param {string} section
 * @param {() => void} [change] Runs before the page scrolls, so that Back returns to where the visitor was.
 */
function goTo(section, change) {
  const target = find(`#${section}`);
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  change?.();
  target.scrollIntoView();
}

/**
 * @param {string} view
 * @param {string | undefined} section
 * @param {() => import("./views/link/reader.js").Pairs} keys
 */
function addShareButton(view, section, keys) {
  find(`[data-share="${view}"]`).append(shareButton(() => ({ view, section, keys: keys() })));
}

async function start() {
  const progress = find("progress");
  const engine = connect({ onDownload: ({ loaded, total }) => Object.assign(progress, { max: total, value: loaded }) });
  const starting = servicesFor(engine, connect({ workers: 1 }));
  // Its code comes down beside the engine. A failure is reported when it is mounted.
  views.explorer.load().catch(() => {});

  /** @type {(model: import("./engine/driftfield.js").Model, about?: Parameters<typeof stateFor>[2]) => Promise<void>} */
  const explore = async (model, about) => {
    const state = await stateFor(services, model, about);
    goTo("explore", () => parts.model.store.set(state));
  };
  const fitView = mountWhenNear(place("fit"), async (at) => {
    compiled("fit").catch(() => {});
    return (await import("./views/fit/index.js")).mountFit(at, { engine, explore });
  });
  find('[data-action="example"]').addEventListener("click", async () => (await fitView())?.openExample());
  find('[data-action="file"]').addEventListener("click", async () => (await fitView())?.chooseFile());
  addShareButton("fit", "fit", () => []);

  /** @param {import("./views/parts/sample.js").Sample} sample */
  const onSample = async (sample) => {
    const view = await fitView();
    goTo("fit");
    await view?.openSample(sample);
  };

  const services = await starting;
  const codecs = codecsFor(services);
  const shown = Object.entries(views).filter(([name]) => place(name));
  const parts = Object.fromEntries(
    shown.map(([, { state }]) => [state, { codec: codecs[state], store: createStore(codecs[state].initial) }]),
  );
  await followAddress(Object.values(parts), find("main"), (problems) => showLinkProblems(place("link"), problems));

  for (const [name, { state, section, load }] of shown) {
    const { codec, store } = parts[state];
    const show = mountWhenNear(place(name), async (at) => {
      const mount = await load();
      at.replaceChildren();
      return mount(at, { ...services, store, explore, onSample });
    });
    addShareButton(name, section, () => pairsOf(codec, store.get()));
    // The first view is never left for later, as it would push the others down when the reader came back to it.
    if (name === "explorer") await show();
  }
  keepForOffline();
}

switchThemeWith(find('[data-action="theme"]'));
followReader(find("#contents"), place("whereabouts"));
start().catch((error) => showFailure(place("explorer"), "The engine could not start", error));
