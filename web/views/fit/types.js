/** The shapes that the fit view handles. internal/data/dataset and internal/inference/fit define them. */

/** @import { Model } from "../../plots/covariance-plot.js" */

/** @typedef {import("../../ui/format.js").Units & {timeOrigin?: string, kmPerUnit?: number[]}} Units */
/** @typedef {{observations: number, locations: number, times: number, missing?: number}} Summary */
/** @typedef {import("../../engine/driftfield.js").DataSet} Data */

/** @typedef {import("../../engine/driftfield.js").Method} Method */
/** @typedef {import("../../engine/driftfield.js").Entry} Slot One number of a model; the nugget has no term. */
/** @typedef {import("../../engine/driftfield.js").Estimate} Estimate */
/** @typedef {import("../../engine/driftfield.js").Drift} Drift */
/** @typedef {Omit<import("../../engine/driftfield.js").Fit, "model"> & {model: Model}} Fit */

/** @typedef {{fixed?: Record<string, unknown>, start?: Record<string, unknown>}} Holds */
/**
 * @typedef {object} Recipe What to fit, and how.
 * @property {({family: string} & Holds)[]} terms
 * @property {{fixed?: number, start?: number}} [nugget]
 * @property {import("../../engine/driftfield.js").MeanForm} [mean]
 * @property {Method} [method]
 * @property {boolean} [reml]
 */

/** @typedef {{name: string, units: Units, summary?: Summary, preparation?: object}} FittedData What a fit file says of its data. */
/**
 * @typedef {object} FitDetails
 * @property {FittedData} [data] Where the fit has no data set.
 * @property {{conclusion: string, methodText: string, warnings: string[], candidates: number}} [search] The search that it won.
 * @property {string} [paperCell] Its place in the paper's tables, such as "l-ch 150".
 * @property {import("../../engine/driftfield.js").Convergence} [convergence]
 * @property {number} [exact] The exact log-likelihood at its estimates.
 */
/**
 * `details` is part of the stored format: its keys keep their meaning.
 * @typedef {{id: string, name: string, saved: string, unsaved?: boolean}} Kept
 * @typedef {Kept & {summary: Summary, details?: {example?: string, truth?: Model, parent?: string}}} DataEntry
 * @typedef {Kept & {dataSet?: string, fit: Fit, details?: FitDetails}} FitEntry
 * @typedef {DataEntry & {data: Data}} OpenData
 */

/**
 * @typedef {object} Context What every part of the view is given.
 * @property {import("../../engine/client.js").Client} engine
 * @property {import("../model/registry.js").Entry[]} families
 * @property {import("./saved/workspace.js").Workspace} workspace
 * @property {(id: import("./chapters.js").ChapterId) => void} goTo
 * @property {boolean} embedded Whether the section stands alone, with no other chapter to go to.
 */
/** @typedef {Context & {id: string, fit: Fit, units: Units, data?: Data, truth?: Model}} Subject A fit, with what is needed to show it. */
/**
 * @typedef {object} Passage What a section adds to the report.
 * @property {string} title
 * @property {string[]} [paragraphs]
 * @property {{title: string, table: import("../../ui/download.js").Table}[]} [tables]
 * @property {{title: string, caption?: string, plot: import("../../plots/scene.js").Plot, aspect?: number}[]} [plots]
 */
/** @typedef {{element: HTMLElement, destroy: () => void, summary?: () => Passage[] | Promise<Passage[]>}} Part */

export {};
