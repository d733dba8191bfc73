/** A surface as a continuous image, on the diverging colour map. */

import { axesPlot, colourBar } from "./axes-plot.js";
import { imageMark } from "./image.js";
import { aboutSurface } from "./surface.js";

/**
 * @param {import("./surface.js").Surface} surface
 * @param {object} options
 * @param {number} options.limit The colours run from minus this to plus this.
 * @param {string} options.description
 * @param {boolean} [options.bare] Leaves out the colour bar.
 */
export function imagePlot(surface, { limit, description, bare }) {
  const domain = [-limit, limit];
  return axesPlot({
    ...aboutSurface(surface),
    description,
    square: true,
    bar: bare ? undefined : colourBar((theme) => theme.diverging, domain),
    marks: ({ box }, theme) => [imageMark(surface, { colours: theme.diverging, domain }, box)],
  });
}
