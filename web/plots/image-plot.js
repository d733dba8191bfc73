/** A surface as a continuous image, on the diverging colour map. */

import { ticks } from "d3-array";
import { axisMarks, fitMap } from "./frame.js";
import { colourBar, imageMark } from "./image.js";
import { readSurface, surfaceTable } from "./surface.js";

/** @import { Plot } from "./scene.js" */

/**
 * @param {import("./surface.js").Surface} surface
 * @param {object} options
 * @param {number} options.limit The colours run from minus this to plus this.
 * @param {string} options.description
 * @param {boolean} [options.bare] Leaves out the colour bar.
 * @returns {Plot}
 */
export function imagePlot(surface, { limit, description, bare }) {
  return {
    description,
    table: () => surfaceTable(surface),
    draw(size, theme) {
      const labelled = bare ? [] : ticks(-limit, limit, 5);
      const { frame, bar } = fitMap(size, surface.x, surface.y, labelled);
      const shading = { colours: theme.diverging, domain: [-limit, limit] };
      const marks = [imageMark(surface, shading, frame.box), ...axisMarks(frame, theme), ...colourBar(bar, shading, labelled, theme)];
      return { marks, panels: [{ frame, read: (x, y) => readSurface(surface, x, y) }] };
    },
  };
}
