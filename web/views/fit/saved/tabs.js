/** What the tabs of one site share beside the store: word of each change, and what was open last. */

const bookmarkKey = "driftfield.open.1";

/** @param {() => void} onChange Hears of changes made in other tabs. */
export function joinTabs(onChange) {
  const channel = unlessDenied(() => new BroadcastChannel("driftfield.workspace"));
  channel?.addEventListener("message", onChange);
  return {
    tell: () => unlessDenied(() => channel?.postMessage("changed")),
    /** This tab's own bookmark comes first, so that a reload does not switch to what another tab has open. */
    bookmark: () => unlessDenied(() => sessionStorage.getItem(bookmarkKey) ?? localStorage.getItem(bookmarkKey)),
    /** @param {string} id */
    mark: (id) => unlessDenied(() => [sessionStorage, localStorage].forEach((storage) => storage.setItem(bookmarkKey, id))),
    leave: () => channel?.close(),
  };
}

/**
 * Whether the browser promises not to clear this site's storage by itself.
 * @param {"persist" | "persisted"} how To ask for that promise, or only to look.
 */
export async function isPersistent(how) {
  return Boolean(await unlessDenied(() => navigator.storage[how]().catch(() => false)));
}

/**
 * A sandboxed frame or a strict browser throws at the mere mention of these, and the page does without them.
 * @template Result
 * @param {() => Result} action
 */
function unlessDenied(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}
