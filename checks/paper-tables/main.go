// Command paper-tables recomputes the Irish wind tables of Ma (arXiv:2511.07959): three models
// at 50, 100 and 150 neighbours, beside the printed values and the exact log-likelihood.
// It fails unless every optimum reaches the printed one. Run it from the root of the project.
// With -exact it maximises the exact likelihood of each model instead.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"time"

	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// printed is a row of either table in examples/paper-tables.json.
type printed struct {
	Family    string
	Neighbors int
	Value     float64

	Variance, Range, Smoothness, Tail, Tau2, Lambda0, Lambda1, Lambda2, Theta1 float64
}

// model returns the model of a row of estimates, none of which has a drift.
func (p printed) model() kernels.Model {
	s, c := math.Sincos(p.Theta1)
	across := (p.Lambda1 - p.Lambda2) * s * c
	params := kernels.Params{
		"variance": {p.Variance}, "range": {p.Range}, "velocity": {0, 0},
		"spread": {p.Lambda1*c*c + p.Lambda2*s*s, across, across, p.Lambda1*s*s + p.Lambda2*c*c},
	}
	for name, value := range map[string]float64{"smoothness": p.Smoothness, "tail": p.Tail} {
		if value != 0 {
			params[name] = []float64{value}
		}
	}
	return kernels.Model{Terms: []kernels.Term{{Family: p.Family, Params: params}}, Nugget: p.Tau2 * p.Variance}
}

func (p printed) row(source string, vecchia, exact float64) string {
	return fmt.Sprintf("| %s | %s | %.3g | %.3g | %.3g | %.3g | %.2g | %.2g | %.2g | %.3g | %.2f | %.0f | %.0f |\n", p.Family, source,
		p.Variance, p.Range, p.Smoothness, p.Tail, p.Tau2, p.Lambda0, p.Lambda1, p.Lambda2, p.Theta1, vecchia, exact)
}

func estimatesOf(r fit.Result) printed {
	term, paper := r.Model.Terms[0], r.Terms[0].Paper
	scalar := func(name string) float64 { return append(term.Params[name], 0)[0] }
	return printed{
		Family: term.Family, Variance: scalar("variance"), Range: scalar("range"), Smoothness: scalar("smoothness"), Tail: scalar("tail"),
		Tau2: paper.Tau2, Lambda0: *paper.Lambda0, Lambda1: *paper.Lambda1, Lambda2: *paper.Lambda2, Theta1: *paper.Theta1,
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	log.SetFlags(0)
	exactFits := flag.Bool("exact", false, "maximise the exact likelihood")
	flag.Parse()
	var paper struct{ LogLikelihoods, Estimates []printed }
	must(0, json.Unmarshal(must(os.ReadFile("examples/paper-tables.json")), &paper))
	wind := must(read.Example(must(os.ReadFile("examples/irish-wind.json")), "paper")).Data
	ctx, points := context.Background(), wind.Points()
	data := must(likelihood.NewData(likelihood.NewLayout(points, 2), wind.Value, likelihood.Trend{}))
	at := func(model kernels.Model, method likelihood.Method) float64 {
		value, _, err := data.Compute(ctx, method, model, false, nil)
		return must(value.LogLikelihood, err)
	}
	exactly := likelihood.Method{Kind: likelihood.Exact}
	if *exactFits {
		fmt.Println("| model | estimates | σ² | range | ν | α | τ² | λ₀ | λ₁ | λ₂ | θ₁ | seconds | exact |")
		for _, p := range paper.Estimates {
			start := time.Now()
			r := must(fit.Fit(ctx, fit.Request{Points: points, Dim: 2, Values: wind.Value, Terms: []fit.TermRequest{{Family: p.Family}}, Method: exactly}))
			if fmt.Print(estimatesOf(r).row("exact", time.Since(start).Seconds(), r.LogLikelihood)); !r.Converged || r.LogLikelihood < at(p.model(), exactly) {
				log.Fatalf("%s did not converge, or fell short of the printed estimates", p.Family)
			}
		}
		return
	}

	short, estimates := 0, ""
	fmt.Println("| model | neighbours | printed | Driftfield | exact, at our estimates |\n|---|---|---|---|---|")
	for _, cell := range paper.LogLikelihoods {
		r := must(fit.Fit(ctx, fit.Request{
			Points: points, Dim: 2, Values: wind.Value, Terms: []fit.TermRequest{{Family: cell.Family}},
			Method: likelihood.Method{Kind: likelihood.Vecchia, Neighbors: &cell.Neighbors},
		}))
		exact := at(r.Model, exactly)
		fmt.Printf("| %s | %d | %.0f | %.0f | %.0f |\n", cell.Family, cell.Neighbors, cell.Value, r.LogLikelihood, exact)
		if r.LogLikelihood < cell.Value {
			short++
		}
		for _, p := range paper.Estimates {
			if p.Family == cell.Family && p.Neighbors == cell.Neighbors {
				estimates += p.row("printed", at(p.model(), r.Method), at(p.model(), exactly)) + estimatesOf(r).row("ours", r.LogLikelihood, exact)
			}
		}
	}
	fmt.Print("\n| model | estimates | σ² | range | ν | α | τ² | λ₀ | λ₁ | λ₂ | θ₁ | on our 150 neighbours | exact |\n",
		"|---|---|---|---|---|---|---|---|---|---|---|---|---|\n", estimates)
	if short > 0 {
		log.Fatalf("%d optima fall short of the printed ones", short)
	}
}
