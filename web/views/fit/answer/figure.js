/** The answer as an embedded figure. */

import { createAnalyser } from "./analyser.js";
import { answerSection } from "./section.js";

/** @import { Context, Part } from "../types.js" */

/**
 * Returns what makes its parts. It shows the open fit, or analyses the open data if there is none.
 * @param {Context} context
 * @returns {() => Part[]}
 */
export function answerFigure(context) {
  if (context.workspace.state.get().fit) return () => [answerSection(context)];
  return () => {
    const analyser = createAnalyser(context);
    const section = answerSection(context, { analyser });
    analyser.analyse();
    return [{ ...section, destroy: () => [analyser, section].forEach((one) => one.destroy()) }];
  };
}
