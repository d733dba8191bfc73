/** The chapters of an analysis, and the sections that are loaded only when their chapter is first shown. */

/** @import { Context, Part } from "./types.js" */

/** @typedef {"data" | "diagnose" | "fit" | "check" | "forecast" | "compare"} ChapterId */
/** @typedef {{id: ChapterId, label: string, title: string, lead: string, needs?: "data" | "fit"}} Chapter */
/** @typedef {() => Promise<(context: Context, options?: {panel?: string}) => Part | Promise<Part>>} Loader */

/** @type {Chapter[]} */
export const chapters = [
  { id: "data", label: "Data", title: "What was measured?", lead: "" },
  {
    id: "diagnose",
    label: "Diagnose",
    title: "Does it move?",
    lead: "If patterns travel, a place resembles its upwind neighbour’s past more than its downwind neighbour’s. No model is needed to see it.",
    needs: "data",
  },
  { id: "fit", label: "Fit", title: "Which way, and how fast?", lead: "", needs: "data" },
  {
    id: "check",
    label: "Check",
    title: "Can the fit be trusted?",
    lead: "A fit can mislead in three ways: the model may not suit the data, its likelihood is approximate, and so are its intervals.",
    needs: "fit",
  },
  { id: "forecast", label: "Forecast", title: "What lies ahead?", lead: "", needs: "fit" },
  { id: "compare", label: "Compare", title: "Which model is best?", lead: "", needs: "data" },
];

/** @type {Partial<Record<ChapterId, Loader[]>>} Each is made for one data set and fit, and made again when they change. */
export const loaders = {
  diagnose: [
    async () => (await import("./diagnose/section.js")).diagnoseSection,
  ],
  check: [
    async () => (await import("./diagnose/residuals.js")).residualsSection,
    async () => (await import("./check/section.js")).checkSection,
  ],
  forecast: [
    async () => (await import("./forecast/section.js")).forecastSection,
  ],
};
