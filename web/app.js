/** Wires the page: one engine, a store for each part of the address, and a view for each place in index.html. */

import { connect } from "./engine/client.js";
import { compiled } from "./engine/modules.js";
import { createStore } from "./ui/store.js";
import { codecsFor, servicesFor, views } from "./views/catalogue.js";
import { pairsOf } from "./views/link/reader.js";
import { stateFor } from "./views/model/state.js";
import { followAddress } from "./views/page/address.js";
import { mountOnDemand, showFailure, showLinkProblems, switchThemeWith } from "./views/page/chrome.js";
import { keepForOffline } from "./views/page/offline.js";
import { createScreens } from "./views/page/screens.js";
import { shareButton } from "./views/share/button.js";
import { takeSharedAnalysis } from "./views/share/handed.js";

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/** @param {string} name */
const place = (name) => find(`[data-place="${name}"]`);

/**
 * @param {string} view
 * @param {() => Omit<import("./views/share/snippets.js").Shared, "view">} current
 */
function addShareButton(view, current) {
  find(`[data-share="${view}"]`).append(shareButton(() => ({ view, ...current() })));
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
    screens.go("explore", () => parts.model.store.set(state));
  };
  const fitView = mountOnDemand(place("fit"), async (at) => {
    compiled("fit").catch(() => {});
    return (await import("./views/fit/index.js")).mountFit(at, { engine, explore });
  });
  screens.whenShown("fit", fitView);
  find('[data-action="example"]').addEventListener("click", async () => (await fitView())?.openExample());
  find('[data-action="file"]').addEventListener("click", async () => (await fitView())?.chooseFile());
  if (handed) fitView().then((view) => view?.openShared(handed));
  const sharedAnalysis = async () => (await (await fitView())?.shared()) ?? Promise.reject(new Error("There is nothing to share."));
  find('[data-share="fit"]').append(shareButton(sharedAnalysis));

  /** @param {import("./views/parts/sample.js").Sample} sample */
  const onSample = async (sample) => {
    const view = await fitView();
    screens.go("fit");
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
    const show = mountOnDemand(place(name), async (at) => {
      const mount = await load();
      at.replaceChildren();
      return mount(at, { ...services, store, explore, onSample });
    });
    addShareButton(name, () => ({ section, keys: pairsOf(codec, store.get()) }));
    await screens.whenShown(String(section), show);
  }
  keepForOffline();
}

switchThemeWith(find('[data-action="theme"]'));
const handed = takeSharedAnalysis();
const screens = createScreens(find("main"), find(".masthead"), find(".topics"));
start().catch((error) => {
  for (const name of Object.keys(views).filter(place)) showFailure(place(name), "The engine could not start", error);
});
