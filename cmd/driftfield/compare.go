package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/driftfield/driftfield/internal/inference/rank"
	"github.com/driftfield/driftfield/internal/operations/store"
)

func defineCompare(flags *flag.FlagSet) func(*session) error {
	source, request := defineData(flags), defineLikelihood(flags)
	sums := repeated(flags, "model", "a candidate's `FAMILIES`, once for each; the default list runs from symmetric to two winds")
	anisotropic := defineAnisotropic(flags)
	savePath := flags.String("save", "", "write the best fit by AIC to a `FILE`")
	return func(s *session) error {
		if *anisotropic && len(*sums) == 0 {
			return misuse("--anisotropic applies to the candidates that you name: give each with --model")
		}
		var candidates []any
		for _, sum := range *sums {
			candidate := object{}
			if err := addTerms(candidate, sum, *anisotropic, nil, nil); err != nil {
				return err
			}
			candidates = append(candidates, candidate["terms"])
			request["candidates"] = candidates
		}
		if err := checkDestination(*savePath, s.operand); err != nil {
			return err
		}
		data, err := loadForMean(s, source, request)
		if err != nil {
			return err
		}
		text, err := s.call("compare", request)
		if err != nil {
			return err
		}
		var result struct {
			Fits    []json.RawMessage
			Ranking []rank.Standing
		}
		if err = json.Unmarshal(text, &result); err == nil && *savePath != "" {
			best := result.Ranking[0]
			err = save(*savePath, store.FitFile{Name: best.Name, Data: source.describe(s, data), Fit: result.Fits[best.Index]})
		}
		return errors.Join(err, present(s, text, printComparison))
	}
}

func printComparison(w io.Writer, c rank.Comparison) {
	rows := [][]string{{"model", "kind", "parameters", "log-likelihood", "ΔAIC", "ΔBIC"}}
	for _, s := range c.Ranking {
		rows = append(rows, []string{s.Name, string(s.Kind), fmt.Sprint(c.Fits[s.Index].ParameterCount),
			fmt.Sprintf("%.2f", s.LogLikelihood), fmt.Sprintf("%.1f", s.DeltaAIC), fmt.Sprintf("%.1f", s.DeltaBIC)})
	}
	printTable(w, rows)
	fmt.Fprintf(w, "\n%s\n%s.\n", c.Conclusion, c.MethodText)
	printRemarks(w, c.Remarks)
}
