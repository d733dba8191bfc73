// Driftfield away from home. These files share one browser.

import "./embed/element.js";
import "./embed/hosts.js";
import "./embed/offline.js";
import "./embed/share.js";
import "./embed/tables.js";
