/** The shapes that are the fit view's own. Those of data sets, models and fits are the engine's. */

/** @import { AnalysisOptions, Comparison, Convergence, DataSet, Family, Fit, FitOptions, Model, ResultOf, Summary, TermToFit } from "../../engine/driftfield.js" */

/** @typedef {Partial<DataSet["units"]>} Units A fit from a file may know none of them. */
/** @typedef {Pick<FitOptions, "nugget" | "mean" | "method" | "reml"> & {terms: TermToFit[]}} Recipe What to fit, and how. */

/**
 * What `analyse` found beside its data and its fit. `source` is the id of the data set that it was given, and `request` is the rest.
 * @typedef {Pick<ResultOf<"analyse">, "drift" | "choices" | "candidates" | "notices" | "complete"> & {source: string, request: AnalysisRequest}} Analysis
 * @typedef {Pick<AnalysisOptions, "overrides" | "holdOutAfter" | "preparation">} AnalysisRequest
 */
/**
 * @typedef {object} DataDetails
 * @property {string} [example] Its id. The data are prepared in the example's own way, unless they are `asRead`.
 * @property {boolean} [asRead]
 * @property {Model} [truth] From which they were drawn.
 * @property {Model} [wind] Of a field that was carried by a known wind: only its velocity is true.
 * @property {string} [parent] The data set that they were prepared from.
 * @property {{name: string, names?: string[], sites?: string}} [file] The names of the files that they were read from.
 * @property {Record<string, unknown>} [reading] The options of `read`.
 * @property {Analysis} [analysis] One that could fit no model.
 */

/** @typedef {ResultOf<"store.readFitFile">["data"]} FittedData What a fit file says of its data. */
/**
 * @typedef {object} FitDetails
 * @property {FittedData} [data] Where the fit has no data set.
 * @property {Pick<Comparison, "conclusion" | "methodText" | "warnings"> & {notices?: Comparison["notices"], candidates: number, stopped?: boolean}} [search] The search that it won.
 * @property {string} [paperCell] Its place in the paper's tables, such as "l-ch 150".
 * @property {Convergence} [convergence]
 * @property {number} [exact] The exact log-likelihood at its estimates.
 * @property {Analysis} [analysis] The analysis that chose it.
 * @property {Recipe} [request] What was asked for, where it was fitted by hand.
 * @property {Record<string, ResultOf<"profile">>} [profiles] By the place of the number among the fit's estimates.
 */
/**
 * `details` is part of the stored format: its keys keep their meaning.
 * @typedef {{id: string, name: string, saved: string, unsaved?: boolean}} Kept
 * @typedef {Kept & {summary: Summary, details?: DataDetails}} DataEntry
 * @typedef {Kept & {dataSet?: string, fit: Fit, details?: FitDetails}} FitEntry Its fit is as stored, and may lack the fields that a Subject's has.
 * @typedef {DataEntry & {data: DataSet}} OpenData
 */

/**
 * @typedef {object} Context What every part of the view is given.
 * @property {import("../../engine/client.js").Client} engine
 * @property {Family[]} families
 * @property {ResultOf<"laws">} laws Those of a mixture's sizes.
 * @property {import("./saved/workspace.js").Workspace} workspace
 * @property {(id: import("./chapters.js").ChapterId) => void} goTo
 * @property {boolean} embedded Whether the section stands alone, with no other chapter to go to.
 */
/**
 * A fit, with what is needed to show it. Its `drift` and `notices` are those of its analysis, where it has one.
 * @typedef {Context & {id: string, fit: Fit, review: ResultOf<"review">, units: Units, data?: DataSet, truth?: Model, wind?: Model} & Verdict} Subject
 * @typedef {Pick<Analysis, "drift" | "notices"> & {analysis?: Analysis}} Verdict
 */
/**
 * @typedef {object} Passage What a section adds to the report.
 * @property {string} title
 * @property {string[]} [paragraphs]
 * @property {{title: string, table: import("../../ui/download.js").Table}[]} [tables]
 * @property {{title: string, caption?: string, plot: import("../../plots/scene.js").Plot, aspect?: number}[]} [plots]
 */
/** @typedef {{element: HTMLElement, destroy: () => void, summary?: () => Passage[] | Promise<Passage[]>, settings?: () => Record<string, string>}} Part Its settings are what Share needs to show it as it is. */

export {};
