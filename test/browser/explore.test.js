// The main page. These files share one browser, and most of their stories share one page.

import "./explore/first-screen.js";
import "./explore/anisotropy.js";
import "./explore/cascade.js";
import "./explore/controls.js";
import "./explore/views.js";
import "./explore/links.js";
import "./explore/screens.js";
import "./explore/page.js";
