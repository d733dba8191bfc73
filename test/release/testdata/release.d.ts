export function load(options?: LoadOptions): Promise<Driftfield>;
export interface LoadOptions {
    workers?: number;
    onDownload?: (progress: {
        loaded: number;
        total: number;
    }) => void;
}
export interface Driftfield extends ModelCalls, DataCalls, InferenceCalls, DiagnosticCalls, PredictionCalls {
    close(): void;
}
export interface Control {
    signal?: AbortSignal;
    onProgress?: (progress: Progress) => void;
}
export interface Progress {
    stage: string;
    fraction: number;
    logLikelihood?: number;
    evaluations?: number;
}
export type Numbers = ArrayLike<number>;
export interface DataCalls {
    read(options: Control & ReadOptions): Promise<DataSet>;
    prepare(options: Control & Preparation & {
        data: Data;
    }): Promise<DataSet>;
}
export interface Points {
    x: Numbers;
    y?: Numbers;
    z?: Numbers;
    t: Numbers;
    covariates?: Record<string, Numbers>;
}
export interface Data extends Points {
    value: Numbers;
    units?: Units;
    recipe?: Recipe;
}
export interface Preparation {
    preset?: "wind" | "wind-anomalies" | "temperature" | "forecast";
    only?: (string | number)[];
    omit?: (string | number)[];
    from?: string | number;
    to?: string | number;
    transform?: "none" | "sqrt" | "log";
    offset?: number;
    harmonics?: number;
    period?: number;
    calendarDays?: boolean;
    regress?: string[];
    siteMeans?: boolean;
    scale?: "none" | "site" | "time";
    trainTo?: string | number;
}
export interface Recipe {
    options: Preparation;
    unit?: string;
    steps: {
        kind: string;
        text: string;
        names?: string[];
        coefficients?: number[];
        [constant: string]: unknown;
    }[];
}
export interface Units {
    length?: string;
    time?: string;
    value?: string;
    timeOrigin?: string;
    kmPerUnit?: number[];
    centre?: number[];
}
export interface ReadOptions extends Partial<Columns> {
    bytes: Uint8Array | ArrayBuffer;
    coordinates?: "auto" | "planar" | "geographic";
    dateOrder?: "day-first" | "month-first" | "year-first";
    decimal?: "." | ",";
    timeUnit?: "second" | "minute" | "hour" | "day" | "week" | "month" | "year";
    sites?: Uint8Array | ArrayBuffer;
    sheet?: string;
    variable?: string;
    missing?: (string | number)[];
    covariates?: string[];
    like?: Units;
}
export interface Columns {
    x: string;
    y: string;
    z: string;
    time: string;
    value: string;
    site: string;
}
export interface DataSet extends Data {
    x: Float64Array;
    y?: Float64Array;
    z?: Float64Array;
    t: Float64Array;
    value: Float64Array;
    covariates?: Record<string, Float64Array>;
    units: Units;
    columns: Columns;
    summary: Summary;
    sites: {
        x: number[];
        y?: number[];
        longitude?: number[];
        latitude?: number[];
        names?: string[];
        counts: number[];
    };
    warnings: string[];
    source?: {
        title: string;
        credit: string;
        licence: string;
        note?: string;
    };
}
export interface Summary {
    observations: number;
    locations: number;
    times: number;
    duplicates: number;
    missing: number;
    rows: number;
}
export interface DiagnosticCalls {
    variogram(options: DiagnosticOptions & {
        model?: Model;
        lags?: number[];
        bins?: number;
        maxDistance?: number;
    }): Promise<Variogram>;
    asymmetry(options: DiagnosticOptions & {
        model?: Model;
        lags?: number[];
        station?: number;
    }): Promise<Asymmetry>;
    symmetryTest(options: DiagnosticOptions & {
        lag?: number;
    }): Promise<SymmetryTest>;
    residuals(options: DiagnosticOptions & {
        model: Model;
        neighbors?: number;
    }): Promise<Residuals>;
}
export interface DiagnosticOptions extends Control {
    data: Data;
    mean?: MeanForm;
    timeStep?: number;
}
export interface Diagnostic {
    timeStep: number;
    warnings: string[];
}
export interface Variogram extends Diagnostic {
    maxDistance: number;
    variance: number;
    lags: {
        lag: number;
        distance: Float64Array;
        gamma: Float64Array;
        pairs: Float64Array;
        expected?: Float64Array;
    }[];
}
export interface Asymmetry extends Diagnostic {
    binned: boolean;
    sites: {
        x: Float64Array;
        y?: Float64Array;
        z?: Float64Array;
        counts: Float64Array;
    };
    station: number;
    lags: AsymmetryLag[];
}
export interface AsymmetryLag {
    lag: number;
    delta: (number | null)[];
    deltaBar: (number | null)[];
    pairs: Float64Array;
    expected?: (number | null)[];
    expectedBar?: (number | null)[];
}
export interface SymmetryTest extends Diagnostic {
    pValue: number;
    statistic: number;
    degreesOfFreedom: number[];
    rejected: boolean;
    direction: number[];
    bearing?: number;
    toward: string;
    downstream: number;
    upstream: number;
    lag: number;
    conclusion: string;
}
export interface Residuals extends Diagnostic {
    value: Float64Array;
    neighbors: number;
    qq: {
        normal: Float64Array;
        sample: Float64Array;
    };
    autocorrelation: {
        lag: Float64Array;
        value: Float64Array;
        bound: Float64Array;
    };
    symmetry?: SymmetryTest;
    findings: {
        check: "spread" | "shape" | "memory" | "drift";
        passed: boolean;
        text: string;
    }[];
    adequate: boolean;
    conclusion: string;
}
export interface InferenceCalls {
    logLikelihood(options: Control & LikelihoodOptions & {
        model: Model;
        reml?: boolean;
    }): Promise<Likelihood>;
    fit(options: Control & FitOptions): Promise<Fit>;
    compare(options: Control & LikelihoodOptions & {
        candidates?: FitOptions["terms"][];
    }): Promise<Comparison>;
    profile(options: Control & Entry & {
        data: Data;
        fit: Fit;
    }): Promise<Profile>;
    convergence(options: Control & LikelihoodOptions & {
        model: Model;
        reml?: boolean;
        exact?: boolean;
    }): Promise<Convergence>;
}
export type Method = {
    kind: "auto";
} | {
    kind: "exact";
} | {
    kind: "window";
    lags?: number;
} | {
    kind: "vecchia";
    neighbors?: number;
    grouped?: boolean;
    ordering?: "maximin" | "time" | "given";
    timeScale?: number;
    measures?: {
        velocity?: number[];
        timeScale: number;
        share?: number;
    }[];
};
export type MeanForm = number | "constant" | {
    covariates: string[];
};
export interface LikelihoodOptions {
    data: Data;
    mean?: MeanForm;
    method?: Method;
}
export interface Mean {
    value: number;
    estimated: boolean;
    standardError?: number;
    coefficients?: {
        name: string;
        value: number;
        standardError: number;
    }[];
}
export interface Likelihood {
    logLikelihood: number;
    mean: Mean;
    method: Method;
    methodText: string;
    observations: number;
}
export interface FitOptions extends LikelihoodOptions {
    terms: (string | {
        family: string;
        fixed?: Record<string, ParameterValue>;
        start?: Record<string, ParameterValue>;
    })[];
    nugget?: {
        fixed?: number;
        start?: number;
    };
    reml?: boolean;
}
export interface Fit extends Likelihood {
    model: Model;
    reml: boolean;
    aic: number;
    bic: number;
    parameterCount: number;
    dimension: number;
    doubling?: {
        method: Method;
        logLikelihood: number;
        change: number;
    };
    converged: boolean;
    stopReason: string;
    evaluations: number;
    starts: {
        name: string;
        behind: number;
    }[];
    estimates: Estimate[];
    terms: {
        drift?: Drift;
        paper: PaperParameters;
    }[];
    boundaries: (Entry & {
        text: string;
    })[];
    warnings: string[];
}
export interface Entry {
    term?: number;
    parameter: string;
    index?: number[];
}
export interface Estimate extends Entry {
    value: number;
    fixed?: boolean;
    standardError?: number;
    interval?: number[];
    note?: string;
}
export interface Drift {
    text: string;
    speed: number;
    unit?: string;
    bearing?: number;
    ellipse?: {
        major: number;
        minor: number;
        angle: number;
    };
}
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
    lower?: number;
    upper?: number;
    warnings?: string[];
}
export interface Comparison {
    fits: Fit[];
    ranking: Standing[];
    method: Method;
    methodText: string;
    conclusion: string;
    warnings: string[];
}
export interface Standing {
    index: number;
    name: string;
    kind: "symmetric" | "frozen" | "lagrangian" | "two-term" | "custom";
    terms: string[];
    logLikelihood: number;
    aic: number;
    bic: number;
    deltaAic: number;
    deltaBic: number;
}
export interface Convergence {
    kind: "vecchia" | "window";
    counts: number[];
    logLikelihoods: number[];
    exact?: number;
    exactSeconds?: number;
}
export interface ModelCalls {
    families(): Promise<Family[]>;
    covariance(options: Control & {
        model: Model;
        lags: Numbers[];
    }): Promise<Float64Array>;
}
export interface Model {
    terms: Term[];
    nugget?: number;
}
export type ParameterValue = number | Numbers | Numbers[];
export type Term = FamilyTerm | MixtureTerm;
export interface FamilyTerm {
    family: string;
    variance: number;
    [parameter: string]: string | ParameterValue;
}
export interface MixtureTerm {
    family: "mixture";
    variance: number;
    scale: Law;
    velocities: {
        weight?: number;
        velocity: Numbers;
        spread?: Numbers[];
        velocityCovariance?: Numbers[];
    }[];
}
export interface Law {
    law: string;
    [parameter: string]: string | number | Law[];
}
export interface Family {
    id: string;
    name: string;
    group: string;
    summary: string;
    formula: string;
    citation: string;
    parameters: Parameter[];
}
export interface Parameter {
    name: string;
    kind: "scalar" | "vector" | "matrix";
    symbol: string;
    meaning: string;
    unit: {
        value: number;
        length: number;
        time: number;
    };
    domain: {
        min?: number;
        max?: number;
        open: boolean;
        atLeastDimension: boolean;
    };
    default: number;
    slider: {
        min: number;
        max: number;
        log: boolean;
    };
}
export interface PredictionCalls {
    predict(options: Control & Conditioning & {
        level?: number;
    } & ({
        at: Points;
    } | {
        ahead: number;
    })): Promise<Prediction>;
    simulate(options: Control & SimulationOptions): Promise<Draw>;
    crossValidate(options: Control & Conditioning & ValidationOptions): Promise<Validation>;
}
export interface Conditioning extends Omit<LikelihoodOptions, "mean"> {
    model: Model;
    mean?: MeanForm | Mean;
}
export interface Kriging {
    method: Method;
    methodText: string;
    warnings: string[];
}
export interface Prediction extends Kriging {
    mean: Float64Array;
    variance: Float64Array;
    reading: {
        mean: Float64Array;
        sd: Float64Array;
        lower: Float64Array;
        upper: Float64Array;
        level: number;
        unit?: string;
    };
    at?: {
        x: Float64Array;
        y?: Float64Array;
        z?: Float64Array;
        t: Float64Array;
    };
}
export interface SimulationOptions {
    model: Model;
    at: Points;
    seed?: number;
    data?: Data;
    mean?: MeanForm | Mean;
    noise?: boolean;
    method?: SimulationMethod;
}
export interface SimulationMethod {
    kind: "auto" | "exact" | "waves" | "vecchia";
    waves?: number;
    neighbors?: number;
}
export interface Draw {
    value: Float64Array;
    method: SimulationMethod;
    original?: {
        value: Float64Array;
        unit?: string;
    };
    krigingText?: string;
    warnings?: string[];
}
export interface ValidationOptions {
    by?: "station" | "horizon";
    horizons?: Numbers;
    from?: number;
    level?: number;
    sample?: number;
}
export interface Scores {
    rmse: number;
    mae: number;
    crps: number;
    coverage: number;
}
export interface Score {
    count: number;
    model: Scores;
    baseline: Scores;
}
export interface Validation extends Kriging {
    by: "station" | "horizon";
    level: number;
    baselineText: string;
    overall: Score;
    horizons?: (Score & {
        horizon: number;
    })[];
    stations?: (Score & {
        name?: string;
        place: number[];
    })[];
    predictions: {
        row: Float64Array;
        horizon?: Float64Array;
        mean: Float64Array;
        variance: Float64Array;
        baseline: Float64Array;
    };
}
