package main

import (
	"flag"
	"fmt"
	"io"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

func defineCovariance(flags *flag.FlagSet) func(*session) error {
	model := defineModel(flags)
	lagFlags := repeated(flags, "lag", "a `LAG` in space and then in time, as in 1,0,2; may be repeated")
	return func(s *session) error {
		var lags [][]float64
		for _, text := range *lagFlags {
			lag, err := parseNumbers(text, ",")
			if err != nil {
				return misuse("--lag %s: %v", text, err)
			}
			lags = append(lags, lag)
		}
		if len(lags) == 0 {
			return misuse("--lag is missing: give one such as --lag 1,0,2")
		}
		given, err := model.load()
		if err != nil {
			return err
		}
		return callAndPresent(s, "covariance", object{"model": given.model, "lags": lags}, func(w io.Writer, values []float64) {
			rows := [][]string{{"lag", "covariance"}}
			for i, v := range values {
				rows = append(rows, []string{(*lagFlags)[i], fmt.Sprint(v)})
			}
			printTable(w, rows)
		})
	}
}

func defineSimulate(flags *flag.FlagSet) func(*session) error {
	source, model, where := defineData(flags), defineModel(flags), defineTargets(flags)
	request := object{}
	seed := flags.Uint64("seed", 1, "the whole number `N` that picks the draw; 1 by default")
	method := flags.String("method", "auto", "the `KIND` of draw: auto (the default), exact, waves or vecchia")
	noiseless := flags.Bool("no-noise", false, "leave the nugget out of the draw")
	defineNumber(flags, request, "mean", "mean", "the known `MEAN`, or constant to estimate it from FILE")
	defineNumber(flags, request, "members", "members", "draw an ensemble of `N` members, with a column for each")
	totals := defineAggregate(flags)
	return func(s *session) (err error) {
		if s.operand == "" && where.grid == "" {
			s.operand, where.file = where.file, "" // with no data to condition on, --at is the FILE
		}
		var data, at dataset.Exchange
		switch {
		case s.operand == "" && where.grid == "":
			return misuse("simulate needs either --grid or a file of places and times")
		case s.operand != "" && where.given():
			data, err = loadConditions(s, source, model, request)
		default:
			source.given, err = model.load()
			request["model"] = source.given.model
			source.need(windsIn(request)...)
		}
		if err != nil {
			return err
		}
		if where.given() {
			at, err = where.load(s, source, data)
		} else {
			source.options.PointsOnly = true
			at, err = source.load(s)
		}
		if err != nil {
			return err
		}
		request["at"], request["seed"], request["noise"] = at, *seed, !*noiseless
		request["method"] = object{"kind": *method}
		if request["aggregate"], err = totals.request(); err != nil {
			return err
		}
		return callAndPresent(s, "simulate", request, func(w io.Writer, draw drawResult) {
			switch s.status.warn(draw.Warnings); {
			case draw.Aggregate != nil:
				totals.print(w, *draw.Aggregate, data)
			case draw.Members != nil:
				printCSV(w, at.Data(), data, append(layers("value", nil, draw.Members), layers("original", nil, draw.Original.Members)...)...)
			default:
				printCSV(w, at.Data(), data, column{"value", draw.Value}, column{"original", draw.Original.Value})
			}
		})
	}
}

type drawResult struct {
	draws
	Original  draws
	Aggregate *aggregateResult
	Warnings  []string
}

type draws struct {
	Value   []float64
	Members [][]float64
}
