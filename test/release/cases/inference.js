import { call } from "./call.js";
import { gappy, line, longPanel, model, modelOf, panel, scattered, scatteredIn, terms, termsIn, withHeight } from "./inputs.js";

const exact = { kind: "exact" };
const window = { kind: "window", lags: 2 };
const vecchia = { kind: "vecchia", neighbors: 10 };

const SETTINGS = {
  dense: { data: scattered, method: exact },
  "exact panel": { data: panel, method: exact },
  window: { data: panel, method: window },
  "Vecchia scattered": { data: scattered, method: vecchia },
  "Vecchia at stations": { data: gappy, method: vecchia },
};

const VECCHIA_OPTIONS = [
  { grouped: false },
  { ordering: "maximin", timeScale: 1.5 },
  { ordering: "time", timeScale: 0.7 },
  { ordering: "given", timeScale: 1, grouped: false },
  { measures: [{ velocity: [0.8, 0.3], timeScale: 0.6, share: 0.7 }, { timeScale: 2, share: 0.3 }] },
];

export const likelihoodCases = [
  // The mean is known, because Vecchia's standard error of an estimated one is too small with a station term.
  ...Object.entries(terms).flatMap(([family, term]) =>
    Object.entries(SETTINGS).map(([label, setting]) => call("logLikelihood", `${family}, ${label}`, { ...setting, model: modelOf(term), mean: 8 })),
  ),
  ...Object.entries(SETTINGS).flatMap(([label, setting]) => [
    call("logLikelihood", `a sum with an estimated mean, ${label}`, { ...setting, model: modelOf(terms["l-gauss"], terms.metric), mean: "constant" }),
    call("logLikelihood", `restricted, with a trend, ${label}`, { ...setting, model, mean: { covariates: ["x", "t"] }, reml: true }),
  ]),
  ...VECCHIA_OPTIONS.map((options) => call("logLikelihood", JSON.stringify(options), { data: scattered, model, method: { ...vecchia, ...options } })),
  ...[1, 3].flatMap((d) =>
    [exact, vecchia].map((method) => call("logLikelihood", `${method.kind}, d = ${d}`, { data: scatteredIn(d), model: modelOf(termsIn(d)["l-ch"]), method })),
  ),
  call("logLikelihood", "a named covariate", { data: withHeight, model, mean: { covariates: ["height"] }, method: exact }),
  call("logLikelihood", "a long exact panel", { data: longPanel, model, method: exact }),
  call("logLikelihood", "the defaults", { data: scattered, model }),
  call("logLikelihood", "auto on a long panel", { data: longPanel, model, method: { kind: "auto" } }),
  call("convergence", "window", { data: panel, model, method: window, exact: true }),
  call("convergence", "Vecchia", { data: scattered, model, method: vecchia, mean: "constant", reml: true }),
];

const searched = { searched: true };
const onLine = { data: line, terms: ["l-gauss"], method: exact };

/** Some families barely depend on some parameters, so this pins the height reached and not the estimates. */
const familyFits = Object.keys(terms)
  .filter((family) => family !== "mixture")
  .map((family) => ({
    name: `fit: ${family} gets at least as high`,
    searched: true,
    async run(/** @type {any} */ df) {
      const fit = await df.fit({ data: panel, terms: [family], method: { kind: "window", lags: 1 } });
      const entries = fit.estimates.map((/** @type {any} */ e) => [e.term, e.parameter, e.index].join(" ").trim());
      return { atLeast: fit.logLikelihood, parameterCount: fit.parameterCount, entries: entries.join("; ") };
    },
  }));

export const fitCases = [
  ...familyFits,
  call("fit", "exact, on a line", onLine, searched),
  call("fit", "window", { data: longPanel, terms: ["l-gauss"], method: window }, searched),
  call(
    "fit",
    "Vecchia, with fixed and starting values",
    {
      data: gappy,
      terms: [{ family: "l-matern", fixed: { smoothness: 2.5, spread: [[0.2, 0], [0, 0.2]] }, start: { range: 1, velocity: [1, 0] } }],
      nugget: { fixed: 0.09 },
      mean: 8,
      method: { ...vecchia, timeScale: 1 },
    },
    searched,
  ),
  {
    name: "fit: restricted, with a covariate, ending on a boundary",
    searched: true,
    async run(/** @type {any} */ df) {
      const terms = [{ family: "metric", fixed: { smoothness: 1.5 } }];
      const fit = await df.fit({ data: withHeight, terms, nugget: { start: 0.2 }, mean: { covariates: ["height"] }, reml: true, method: window });
      // The release's standard errors cannot be trusted on a boundary.
      return { ...fit, estimates: fit.estimates.map((/** @type {any} */ { standardError, interval, ...estimate }) => estimate) };
    },
  },
  call("fit", "with units and a bearing", { data: { ...longPanel, units: { length: "km", time: "day", kmPerUnit: [1, 1] } }, terms: ["l-gauss"], method: window }, searched),
  call("profile", "a velocity", async (df) => ({ data: line, fit: await df.fit(onLine), term: 0, parameter: "velocity", index: [0] }), {
    ...searched,
    open: ["values", "logLikelihoods"],
  }),
  call("compare", "two candidates", { data: line, candidates: [[{ family: "metric", fixed: { smoothness: 1.5 } }], ["l-gauss"]], mean: 8, method: exact }, searched),
];
