// The public names of types. generated.d.ts, which is made from the Go structs, has their fields
// under names that may change. Only the forms that no Go struct describes are written out here.

import type { OperationProgress, Operations, PublicCalls } from "./generated.js";

export type OperationName = keyof Operations;
export type RequestOf<Op extends OperationName> = Operations[Op]["request"];
export type ResultOf<Op extends OperationName> = Operations[Op]["result"];

// Every call

export interface Control {
  /** Rejects the call at once, with an Error whose name is "AbortError". */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export type Progress = OperationProgress;

/** A plain or typed array of finite numbers. */
export type Numbers = ArrayLike<number>;

/** Something that the reader of a result should know. Further fields give the facts behind it. */
export interface Notice {
  /** A stable word to branch on. */
  code: string;
  /** A warning may change a conclusion. */
  level: "note" | "warning";
  /** For people. It may change in any release. */
  text: string;
  [fact: string]: unknown;
}

/** A stable word for a kind of failure, such as "bad-option". The manual lists them, and a release may add more. */
export type ErrorCode = string;

export interface DriftfieldError extends Error {
  code: ErrorCode;
  /** The message without the words that say where the failure lies, such as "term 1: ". */
  reason: string;
  /** The answer so far, if a call of `analyse` or `compare` had one when it was cancelled or failed. */
  best?: Analysis | Comparison;
}

// Models

export interface Model {
  terms: Term[];
  /** The variance of the independent noise on each observation. */
  nugget?: number;
}

export type ParameterValue = number | Numbers | Numbers[];

/** A family with its parameters by name, or a general mixture. */
export type Term = FamilyTerm | MixtureTerm;

/** It may also hold `anisotropy`: a symmetric, positive definite matrix of determinant 1 that stretches space. */
export interface FamilyTerm {
  family: string;
  variance: number;
  [parameter: string]: string | ParameterValue;
}

export interface MixtureTerm {
  family: "mixture";
  variance: number;
  /** The law of ρ². */
  scale: Law;
  velocities: { weight?: number; velocity: Numbers; spread?: Numbers[]; velocityCovariance?: Numbers[] }[];
  anisotropy?: Numbers[];
}

export interface Law {
  law: string;
  [parameter: string]: string | number | Law[];
}

/** The valid values of a parameter. `open` excludes `min`. */
export interface Domain {
  min?: number;
  max?: number;
  open: boolean;
  atLeastDimension: boolean;
}

export type Family = ResultOf<"families">[number];
export type Parameter = Family["parameters"][number];

// Data

/** Planar coordinates and times, equally long. There is no `y` in one dimension, and a `z` only in three. */
export interface Points {
  x: Numbers;
  y?: Numbers;
  z?: Numbers;
  t: Numbers;
  /** Further columns by name, for the mean. */
  covariates?: Record<string, Numbers>;
}

/** Points with their values, and optionally all else that `read` returns. */
export interface Data extends Points, Partial<Omit<DataSet, keyof Points | "value">> {
  value: Numbers;
}

export type DataSet = ResultOf<"read">;
export type ReadOptions = RequestOf<"read">;
export type Columns = DataSet["columns"];
export type Summary = DataSet["summary"];
export type Units = DataSet["units"];
export type Recipe = NonNullable<DataSet["recipe"]>;
export type Preparation = Recipe["options"];
export type Design = ResultOf<"design">;

// Likelihoods and fits

export type Method =
  | { kind: "auto" }
  | { kind: "exact" }
  | { kind: "window"; lags?: number }
  | {
      kind: "vecchia";
      neighbors?: number;
      grouped?: boolean;
      ordering?: "maximin" | "tiles" | "time" | "given";
      /** Neighbours are the nearest in (x, y, timeScale·t). Without it they are chosen by the model. */
      timeScale?: number;
      /** The choice that a result reports. Passing it back conditions on the same neighbours. */
      measures?: { velocity?: number[]; timeScale: number; share?: number; stretch?: number[] }[];
    };

/**
 * A known mean; "constant", the default, to estimate it; or an estimated constant plus multiples of covariates.
 * A covariate is named in `data.covariates`, or is one of "x", "y", "z" and "t".
 */
export type MeanForm = number | "constant" | { covariates: string[] };

export type FitOptions = RequestOf<"fit">;
export type TermToFit = Exclude<FitOptions["terms"][number], string>;
export type LikelihoodOptions = Pick<FitOptions, "data" | "mean" | "method">;
export type Likelihood = ResultOf<"logLikelihood">;
export type Mean = Likelihood["mean"];
export type Fit = ResultOf<"fit">;
export type Estimate = Fit["estimates"][number];
/** One number of a model. */
export type Entry = Pick<Estimate, "term" | "parameter" | "index">;
/** The drift of one term. */
export type Drift = NonNullable<Fit["terms"][number]["drift"]>;
/** A fit's one headline drift. */
export type FitDrift = Fit["drift"];
export type DriftStatus = Drift["status"];
export type PaperParameters = Fit["terms"][number]["paper"];
/** What `analyse` returns, and also its answer so far. */
export type Analysis = ResultOf<"analyse">;
export type AnalysisOptions = RequestOf<"analyse">;
export type Choice = Analysis["choices"][number];
export type Candidate = Analysis["candidates"][number];
export type Profile = ResultOf<"profile">;
export type Comparison = ResultOf<"compare">;
export type Standing = Comparison["ranking"][number];
export type Convergence = ResultOf<"convergence">;

// Diagnostics

export type DiagnosticOptions = Control & Pick<RequestOf<"variogram">, "data" | "mean" | "timeStep">;
export type Diagnostic = Pick<Variogram, "timeStep" | "warnings">;
export type Variogram = ResultOf<"variogram">;
export type Asymmetry = ResultOf<"asymmetry">;
export type AsymmetryLag = Asymmetry["lags"][number];
export type SymmetryTest = ResultOf<"symmetryTest">;
export type Residuals = ResultOf<"residuals">;

// Prediction and simulation

export type Conditioning = Pick<RequestOf<"predict">, "data" | "model" | "mean" | "method">;
/** How a result was conditioned on the data. */
export type Kriging = Pick<Prediction, "method" | "methodText" | "warnings">;
export type Prediction = ResultOf<"predict">;
export type SimulationOptions = RequestOf<"simulate">;
export type Draw = ResultOf<"simulate">;
export type SimulationMethod = Draw["method"];
export type ValidationOptions = Omit<RequestOf<"crossValidate">, keyof Conditioning>;
export type Validation = ResultOf<"crossValidate">;
export type Score = Validation["overall"];
export type Scores = Score["model"];

// The calls, by subject

export type ModelCalls = Pick<PublicCalls, "families" | "covariance">;
export type DataCalls = Pick<PublicCalls, "read" | "prepare">;
export type InferenceCalls = Pick<PublicCalls, "logLikelihood" | "fit" | "compare" | "profile" | "convergence">;
export type DiagnosticCalls = Pick<PublicCalls, "variogram" | "asymmetry" | "symmetryTest" | "residuals">;
export type PredictionCalls = Pick<PublicCalls, "predict" | "simulate" | "crossValidate">;
