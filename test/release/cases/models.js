import { call } from "./call.js";
import { lagsIn, modelOf, terms, termsIn } from "./inputs.js";

const LAWS = [
  { law: "point", value: 2 },
  { law: "inverse-gamma", shape: 1.5, scale: 2 },
  { law: "beta-prime", shape: 1.2, tail: 0.9, scale: 2 },
  { law: "gig", index: 0.7, rate: 1.1, scale: 0.8 },
  { law: "log-normal", logMean: 0.5, logSD: 0.8 },
  { law: "finite", components: [{ weight: 2, law: "point", value: 1 }, { weight: 1, law: "gamma", shape: 2, rate: 0.5 }] },
];

/** @type {import("../pin.js").Case[]} */
export const modelCases = [
  {
    name: "families: by id, since more may join them",
    run: async (df) => Object.fromEntries((await df.families()).map((/** @type {{id: string}} */ family) => [family.id, family])),
  },
  ...Object.keys(terms).map((family) => ({
    name: `covariance: ${family} in one, two and three dimensions`,
    async run(/** @type {any} */ df) {
      const values = [];
      for (const dimension of [1, 2, 3]) values.push(await df.covariance({ model: modelOf(termsIn(dimension)[family]), lags: lagsIn(dimension) }));
      return values;
    },
  })),
  ...LAWS.map((scale) => call("covariance", `mixture with the law ${scale.law}`, { model: modelOf({ ...terms.mixture, scale }), lags: lagsIn(2) })),
  call("covariance", "mixture with a velocity covariance", {
    model: modelOf({ ...terms.mixture, velocities: [{ velocity: [1, 0], velocityCovariance: [[0.4, 0.1], [0.1, 0.3]] }] }),
    lags: lagsIn(2),
  }),
  call("covariance", "a sum without a nugget", { model: { terms: [terms["l-ch"], terms.gneiting, terms.station] }, lags: lagsIn(2) }),
];
