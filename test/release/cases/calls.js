// Every call of the release's JavaScript API, with every option at least once.

import { dataCases } from "./data.js";
import { diagnosticCases } from "./diagnostics.js";
import { fitCases, likelihoodCases } from "./inference.js";
import { modelCases } from "./models.js";
import { predictionCases } from "./prediction.js";

export const cases = [...modelCases, ...dataCases, ...likelihoodCases, ...fitCases, ...diagnosticCases, ...predictionCases];
