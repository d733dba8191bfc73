/** Built as dist/embed.js: defines <drift-field>, and offers the public API from the same download. */

import { DriftField } from "./embed/element.js";

// A figure of an earlier release asks for this one's element when its own files are gone.
export { DriftField };
export { load } from "./engine/api.js";

if (!customElements.get("drift-field")) customElements.define("drift-field", DriftField);
