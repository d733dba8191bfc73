package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// defineLikelihood declares the flags for the mean and the method, which fill the request that it returns.
func defineLikelihood(flags *flag.FlagSet) object {
	method := object{"kind": "auto"}
	request := object{"method": method}
	defineMean(flags, request)
	flags.Func("method", "the `KIND` of likelihood: auto (the default), exact, window or vecchia", func(kind string) error {
		method["kind"] = kind
		return nil
	})
	// setting is an option of one kind of method, which it implies.
	setting := func(kind, option string, value any) {
		if method[option] = value; method["kind"] == "auto" {
			method["kind"] = kind
		}
	}
	for _, f := range []struct{ flag, kind, option, usage string }{
		{"lags", "window", "lags", "condition each time on the `N` before it"},
		{"neighbors", "vecchia", "neighbors", "condition each observation on `N` neighbours"},
		{"ordering", "vecchia", "ordering", "the `ORDER` of the observations: maximin, time, given or tiles"},
		{"time-scale", "vecchia", "timeScale", "find neighbours in (x, y, `SCALE`·t)"},
	} {
		flags.Func(f.flag, f.kind+": "+f.usage, func(text string) error { setting(f.kind, f.option, numberOrText(text)); return nil })
	}
	switchFlag(flags, "ungrouped", "vecchia: do not group the observations", func(on bool) { setting("vecchia", "grouped", !on) })
	return request
}

const remlUsage = "use the restricted likelihood"

// onModelAndData is a command that sends a model, data and a method to an operation.
func onModelAndData[Result any](flags *flag.FlagSet, operation string, request object, print func(io.Writer, Result)) func(*session) error {
	source, model := defineData(flags), defineModel(flags)
	return func(s *session) error {
		if _, err := loadConditions(s, source, model, request); err != nil {
			return err
		}
		if asFitted := withMethodOfFit(flags, request, source.given.fit); asFitted != nil {
			// Other data than the fit's may not bear its method.
			if err := callAndPresent(s, operation, asFitted, print); !slices.Contains([]fault.Code{fault.Unsupported, fault.TooLarge, fault.BadData, fault.BadOption}, fault.CodeOf(err)) {
				return err
			}
		}
		return callAndPresent(s, operation, request, print)
	}
}

// withMethodOfFit returns a copy of a request that computes the likelihood as a fit did, in all that no flag has set.
// It returns nil if there is no fit.
func withMethodOfFit(flags *flag.FlagSet, request object, fit json.RawMessage) object {
	var saved struct {
		Method object
		REML   bool
	}
	if json.Unmarshal(fit, &saved) != nil || saved.Method == nil {
		return nil
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	request = maps.Clone(request)
	if method := request["method"].(object); !given["method"] && len(method) == 1 {
		request["method"] = saved.Method
	} else if saved.Method["withoutCopies"] == true {
		method["withoutCopies"] = true
	}
	if saved.REML && !given["reml"] && !given["mean"] {
		request["reml"] = true
	}
	return request
}

type likelihoodResult struct {
	LogLikelihood float64
	Mean          likelihood.Mean
	MethodText    string
	Observations  int
}

func defineLoglik(flags *flag.FlagSet) func(*session) error {
	request := defineLikelihood(flags)
	defineSwitch(flags, request, "reml", remlUsage)
	return onModelAndData(flags, "logLikelihood", request, func(w io.Writer, r likelihoodResult) {
		printTable(w, [][]string{
			{"log-likelihood", fmt.Sprintf("%.4f", r.LogLikelihood)},
			{"mean", meanText(r.Mean)},
			{"method", r.MethodText},
			{"observations", strconv.Itoa(r.Observations)},
		})
	})
}

type convergenceResult struct {
	Kind           string
	Counts         []int
	LogLikelihoods []float64
	Exact          *float64
	ExactSeconds   *float64
}

func defineConvergence(flags *flag.FlagSet) func(*session) error {
	request := defineLikelihood(flags)
	defineSwitch(flags, request, "reml", remlUsage)
	defineSwitch(flags, request, "exact", "compute the exact value even if it is slow")
	return onModelAndData(flags, "convergence", request, func(w io.Writer, r convergenceResult) {
		rows := [][]string{{"neighbours", "log-likelihood"}}
		if r.Kind == "window" {
			rows[0][0] = "lags"
		}
		for i, count := range r.Counts {
			rows = append(rows, []string{strconv.Itoa(count), fmt.Sprintf("%.2f", r.LogLikelihoods[i])})
		}
		if r.Exact != nil {
			rows = append(rows, []string{"exact", fmt.Sprintf("%.2f", *r.Exact)})
		} else if r.ExactSeconds != nil {
			rows = append(rows, []string{"exact", fmt.Sprintf("add --exact (about %.0f s)", *r.ExactSeconds)})
		} else if request["exact"] == true {
			rows = append(rows, []string{"exact", "out of reach for so many observations"})
		}
		printTable(w, rows)
	})
}
