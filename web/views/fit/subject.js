/** The open fit, with all that is needed to show it. */

/** @import { Context, FitEntry, OpenData, Subject } from "./types.js" */

/**
 * Has the engine review a fit. What is stored stays as it is; the subject's fit has every field, whichever version saved it.
 * @param {Context} context
 * @param {FitEntry} entry
 * @param {OpenData | undefined} open
 * @returns {Promise<Subject>}
 */
export async function subjectOf(context, { id, fit, details }, open) {
  const { example, asRead, truth } = open?.details ?? {};
  const wind = context.workspace.detailsOf(open?.details?.parent ?? open?.id ?? "")?.wind ?? truth;
  const others = context.workspace.state.get().fits.flatMap((other) => (open && other.dataSet === open.id ? other.fit : []));
  const review = await context.engine.call("review", { fit, data: open?.data, others, example: asRead ? undefined : example, truth });
  const analysis = context.workspace.detailsOf(id)?.analysis;
  const { drift, notices } = analysis ?? { drift: review.fit.drift, notices: review.notices };
  return { ...context, id, fit: review.fit, review, analysis, drift, notices, units: open?.data.units ?? details?.data?.units ?? {}, data: open?.data, truth, wind };
}
