package main

// What the Go types of the released calls do not say about themselves. A path names a field by the
// way to it, so that it outlives any renaming in Go: "fit.terms" lies in the result of fit, and
// "fit().terms" in its request. The names on the right are declared in web/engine/types/names.d.ts,
// and a $ stands for the form that would be derived otherwise.

// typeForms gives the form of the Go type that is found at a path, wherever that type occurs.
var typeForms = map[string]string{
	"fit().data":                 "Data",
	"fit().mean":                 "MeanForm",
	"fit().terms":                "string | $",
	"predict().mean":             "MeanForm | Mean",
	"fit.method":                 "Method",
	"fit.model":                  "Model",
	"fit.model.terms":            "Term",
	"families.parameters.domain": "Domain",
}

// fieldForms gives the form of one field.
var fieldForms = map[string]string{
	"predict().at":             "Points",
	"simulate().at":            "Points",
	"read().like":              "Units",
	"read().coordinates":       `"auto" | "planar" | "geographic"`,
	"read().dateOrder":         `"day-first" | "month-first" | "year-first"`,
	"read().decimal":           `"." | ","`,
	"read().timeUnit":          `"second" | "minute" | "hour" | "day" | "week" | "month" | "year"`,
	"read().missing":           "(string | number)[]",
	"read.recipe.steps":        "$ & Record<string, unknown>[]",
	"prepare().preset":         `"wind" | "wind-anomalies" | "temperature" | "forecast"`,
	"prepare().only":           "(string | number)[]",
	"prepare().omit":           "(string | number)[]",
	"prepare().from":           "string | number",
	"prepare().to":             "string | number",
	"prepare().trainTo":        "string | number",
	"prepare().transform":      `"none" | "sqrt" | "log"`,
	"prepare().scale":          `"none" | "site" | "time"`,
	"compare.ranking.kind":     `"symmetric" | "frozen" | "lagrangian" | "two-term" | "custom"`,
	"convergence.kind":         `"vecchia" | "window"`,
	"residuals.findings.check": `"spread" | "shape" | "memory" | "drift"`,
	"crossValidate().by":       `"station" | "horizon"`,
	"crossValidate.by":         `"station" | "horizon"`,
	"simulate().method":        "SimulationMethod",
}

// A request's fields are optional, but for those with these names that are not pointers.
var requiredNames = []string{"at", "bytes", "data", "family", "model", "terms"}

// requiredFields are always there, whatever the rule above or their tags would say.
var requiredFields = []string{
	"covariance().lags", "profile().fit", "profile().parameter",
	"analyse.data", "read.columns", "read.summary", "read.sites",
}

// sharedForms gives the form of Go types that many packages use.
var sharedForms = map[string]string{
	"report.Notice":  "Notice",
	"kernels.Params": "Record<string, ParameterValue>",
}
