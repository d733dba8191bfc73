/** The chapters of an analysis, and the sections that are loaded only when their chapter is first shown. */

/** @import { Context, Part } from "./types.js" */

/** @typedef {"data" | "answer" | "diagnose" | "fit" | "compare" | "check"} ChapterId */
/**
 * @typedef {object} Chapter
 * @property {ChapterId} id
 * @property {string} label
 * @property {string} title
 * @property {boolean} [leads] Whether it is one of the two that every visitor sees. The others lie a step below.
 * @property {string} [lead]
 * @property {"data" | "fit"} [needs]
 */
/** @typedef {{needs: "data" | "fit", load: () => Promise<(context: Context) => Part | Promise<Part>>}} Loader */

/** @type {Chapter[]} */
export const chapters = [
  { id: "data", label: "Data", title: "What was measured?", leads: true },
  { id: "answer", label: "Answer", title: "The answer and the forecast", leads: true, needs: "data" },
  {
    id: "diagnose",
    label: "Diagnose",
    title: "What do the data show by themselves?",
    lead: "If patterns travel, a place resembles its upwind neighbour’s past more than its downwind neighbour’s. No model is needed to see it.",
    needs: "data",
  },
  { id: "fit", label: "Model", title: "The model and its estimates", needs: "data" },
  { id: "compare", label: "Compare", title: "Which model is best?", needs: "data" },
  {
    id: "check",
    label: "Check",
    title: "Can the fit be trusted?",
    lead: "The model may not suit the data, or may forecast them badly. Its likelihood is approximate, and so are its intervals.",
    needs: "fit",
  },
];

/** @type {(panel: string) => Loader} */
const forecast = (panel) => ({
  needs: "fit",
  async load() {
    const { forecastSection } = await import("./forecast/section.js");
    return (context) => forecastSection(context, { panel });
  },
});

/** @type {Partial<Record<ChapterId, Loader[]>>} Each is made for one data set and fit, and made again when they change. */
export const loaders = {
  answer: [forecast("forecast")],
  diagnose: [{ needs: "data", load: async () => (await import("./diagnose/section.js")).diagnoseSection }],
  check: [
    { needs: "fit", load: async () => (await import("./diagnose/residuals.js")).residualsSection },
    forecast("validation"),
    { needs: "fit", load: async () => (await import("./check/section.js")).checkSection },
  ],
};
