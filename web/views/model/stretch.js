/** An anisotropy A as the shape of a pattern, and how that shape is drawn. */

import { degree, ellipsePoints, toAxes } from "./ellipse.js";

/**
 * The section of the ellipsoid hᵀA⁻¹h = 1 at zero height, which is what a map shows: a Schur complement of A.
 * @param {number[][]} matrix Of two or three dimensions.
 */
function levelSection(matrix) {
  const [, , up = [0, 0, 1]] = matrix;
  return [0, 1].map((i) => [0, 1].map((j) => matrix[i][j] - (up[i] * up[j]) / up[2]));
}

/**
 * Draws each anisotropy about the origin, as a dashed ellipse with its long axis.
 * @param {number[][][]} matrices
 * @param {number} radius Of a circle that has the area of each ellipse.
 * @returns {import("../../plots/frame.js").Overlay}
 */
export function stretchOverlay(matrices, radius) {
  return (frame, theme) =>
    matrices.flatMap((matrix) => {
      const { first, second, angle } = toAxes(levelSection(matrix));
      const reach = (first / second) ** 0.25;
      const points = ellipsePoints({ major: radius * reach, minor: radius / reach, angle: angle * degree });
      const [x, y] = points[0];
      const lines = [points.flatMap((point) => frame.at(point[0], point[1])), [...frame.at(x, y), ...frame.at(-x, -y)]];
      return [
        { type: "path", lines, stroke: theme.paper, width: 3, opacity: 0.7 },
        { type: "path", lines, stroke: theme.ink, width: 1.2, dash: [4, 4] },
      ];
    });
}
