import type { Control } from "./common.js";
import type { Data } from "./data.js";
import type { Model, ParameterValue } from "./model.js";

export interface InferenceCalls {
  /** The Gaussian log-likelihood of the model as given, 2π included. */
  logLikelihood(options: Control & LikelihoodOptions & { model: Model; reml?: boolean }): Promise<Likelihood>;
  /** Fits a sum of terms and a nugget by maximum likelihood. */
  fit(options: Control & FitOptions): Promise<Fit>;
  /** Fits several sums of terms under one conditioning, and ranks them. The default list runs from symmetric to two winds. */
  compare(options: Control & LikelihoodOptions & { candidates?: FitOptions["terms"][] }): Promise<Comparison>;
  /** The log-likelihood along one number of a fit, maximised over the rest. */
  profile(options: Control & Entry & { data: Data; fit: Fit }): Promise<Profile>;
  /** The log-likelihood as the neighbours or lags grow. `exact` asks for the exact value even where it is slow. */
  convergence(options: Control & LikelihoodOptions & { model: Model; reml?: boolean; exact?: boolean }): Promise<Convergence>;
}

export type Method =
  | { kind: "auto" }
  | { kind: "exact" }
  | { kind: "window"; lags?: number }
  | {
      kind: "vecchia";
      neighbors?: number;
      grouped?: boolean;
      ordering?: "maximin" | "time" | "given";
      /** Neighbours are the nearest in (x, y, timeScale·t). Without it they are chosen by the model. */
      timeScale?: number;
      /** The choice that a result reports. Passing it back conditions on the same neighbours. */
      measures?: { velocity?: number[]; timeScale: number; share?: number }[];
    };

/**
 * A known mean; "constant", the default, to estimate it; or an estimated constant plus multiples of covariates.
 * A covariate is named in `data.covariates`, or is one of "x", "y", "z" and "t".
 */
export type MeanForm = number | "constant" | { covariates: string[] };

export interface LikelihoodOptions {
  data: Data;
  mean?: MeanForm;
  method?: Method;
}

export interface Mean {
  /** With covariates, the intercept. */
  value: number;
  estimated: boolean;
  standardError?: number;
  coefficients?: { name: string; value: number; standardError: number }[];
}

export interface Likelihood {
  logLikelihood: number;
  mean: Mean;
  /** The method with nothing left open. */
  method: Method;
  methodText: string;
  observations: number;
}

export interface FitOptions extends LikelihoodOptions {
  terms: (string | { family: string; fixed?: Record<string, ParameterValue>; start?: Record<string, ParameterValue> })[];
  nugget?: { fixed?: number; start?: number };
  reml?: boolean;
}

export interface Fit extends Likelihood {
  model: Model;
  /** Whether `logLikelihood` is the restricted one. */
  reml: boolean;
  aic: number;
  bic: number;
  /** The free parameters: the nugget and covariates count, and a constant mean does not. */
  parameterCount: number;
  dimension: number;
  /** The log-likelihood with twice the neighbours or lags. Absent where it is exact. */
  doubling?: { method: Method; logLikelihood: number; change: number };
  converged: boolean;
  stopReason: string;
  evaluations: number;
  /** How far below the best each start ended. */
  starts: { name: string; behind: number }[];
  estimates: Estimate[];
  /** One for each term of the model. */
  terms: { drift?: Drift; paper: PaperParameters }[];
  boundaries: (Entry & { text: string })[];
  warnings: string[];
}

/** One number of a model. */
export interface Entry {
  /** The position of the term, from 0. Absent for the nugget. */
  term?: number;
  parameter: string;
  /** [i] in a vector; [i, j] with i ≤ j in a matrix. */
  index?: number[];
}

export interface Estimate extends Entry {
  value: number;
  fixed?: boolean;
  standardError?: number;
  /** The ends of the 95% interval. */
  interval?: number[];
  /** Why there is no standard error. */
  note?: string;
}

export interface Drift {
  /** Such as "250 km/day toward the east". */
  text: string;
  speed: number;
  unit?: string;
  /** Degrees clockwise from north, where north is known. */
  bearing?: number;
  /** The 95% region of the velocity in two dimensions: half-axes, and radians anticlockwise from x. */
  ellipse?: { major: number; minor: number; angle: number };
}

/** The parameters of Ma (arXiv:2511.07959). Angles are in radians. */
export interface PaperParameters {
  lambda0?: number;
  theta0?: number;
  lambda1?: number;
  lambda2?: number;
  theta1?: number;
  tau2: number;
}

export interface Profile extends Entry {
  values: number[];
  logLikelihoods: number[];
  /** The ends of the 95% likelihood interval. One that was not reached is absent. */
  lower?: number;
  upper?: number;
  /** Present if these data do not give the fit's log-likelihood. */
  warnings?: string[];
}

export interface Comparison {
  /** In the order of the candidates, less any that a warning says could not be fitted. */
  fits: Fit[];
  /** The best by AIC first. */
  ranking: Standing[];
  method: Method;
  methodText: string;
  conclusion: string;
  warnings: string[];
}

export interface Standing {
  /** The position in `fits`. */
  index: number;
  name: string;
  kind: "symmetric" | "frozen" | "lagrangian" | "two-term" | "custom";
  terms: string[];
  logLikelihood: number;
  aic: number;
  bic: number;
  /** How far above the least. */
  deltaAic: number;
  deltaBic: number;
}

export interface Convergence {
  kind: "vecchia" | "window";
  /** Neighbours or lags. */
  counts: number[];
  logLikelihoods: number[];
  exact?: number;
  /** A rough cost of the exact value, where it can be had at all. */
  exactSeconds?: number;
}
