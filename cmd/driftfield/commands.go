package main

import (
	"flag"
	"slices"
)

// command is one thing that the program does.
type command struct {
	name    string
	operand string // "FILE", "[FILE]" where it may be left out, or "" for none
	summary string
	example string // what follows the command's name

	// define declares the flags, and returns what to do once they are parsed.
	define func(flags *flag.FlagSet) func(s *session) error
}

// topics groups the commands for the help, in the order of an analysis.
var topics = []struct {
	heading  string
	commands []command
}{
	{"Start here", []command{
		{"analyse", "FILE", "Prepare the data, choose a model, and say whether the field moves", "wind.csv --save wind-fit.json", defineAnalyse},
	}},
	{"Read and prepare", []command{
		{"read", "FILE", "Show how a file is read", "wind.csv --value speed", defineRead},
		{"prepare", "FILE", "Select, transform and detrend, and write the result as CSV",
			"wind.csv --omit Rosslare --transform sqrt --harmonics 3 --site-means", definePrepare},
	}},
	{"Diagnose", []command{
		{"symmetry", "FILE", "Test whether the field drifts, and say which way", "wind.csv", defineSymmetry},
		{"asymmetry", "FILE", "Show the asymmetry δ from one station, and δ̄ for all", "wind.csv --station Dublin --lags 1,2", defineAsymmetry},
		{"variogram", "FILE", "Compute the space-time variogram, and a model's beside it", "wind.csv --model wind-fit.json", defineVariogram},
		{"residuals", "FILE", "Check a model by its standardised residuals", "wind.csv --model wind-fit.json", defineResiduals},
	}},
	{"Fit and compare", []command{
		{"fit", "FILE", "Fit a model by maximum likelihood",
			"wind.csv --model l-matern+station --fix smoothness=0.5 --save wind-fit.json", defineFit},
		{"loglik", "FILE", "Compute the log-likelihood of a model", "wind.csv --model wind-fit.json --method exact", defineLoglik},
		{"profile", "FILE", "Profile the likelihood along one parameter of a saved fit",
			"wind.csv --fit wind-fit.json --parameter velocity.1", defineProfile},
		{"convergence", "FILE", "Show the log-likelihood as the neighbours or lags grow",
			"wind.csv --model wind-fit.json", defineConvergence},
		{"compare", "FILE", "Fit several models under one conditioning, and rank them",
			"wind.csv --model metric --model l-matern+station --save best.json", defineCompare},
	}},
	{"Predict and simulate", []command{
		{"simulate", "[FILE]", "Draw a field on a grid, or at the places and times of a file, as CSV",
			"--model l-gauss --set variance=1 --set range=2 --set velocity=1 --set spread=0.1 --grid 0:10:21,1:30:30", defineSimulate},
		{"predict", "FILE", "Krige at the stations' next steps, on a grid or at given points, as CSV",
			"wind.csv --model wind-fit.json --ahead 3", definePredict},
		{"velocity", "[FILE]", "Give a fit's velocity at the data's points, on a grid or at given points, as CSV",
			"wind.csv --model wind-fit.json", defineVelocity},
		{"cross-validate", "FILE", "Score a model on held-out stations, or on forecasts, beside a naive rule",
			"wind.csv --model wind-fit.json --by horizon", defineCrossValidate},
	}},
	{"Look at models", []command{
		{"families", "[ID]", "List the covariance families, or one family's parameters", "l-matern", defineFamilies},
		{"covariance", "", "Evaluate a model at lags", "--model wind-fit.json --lag 100,0,1 --lag -100,0,1", defineCovariance},
	}},
}

func findCommand(name string) (command, bool) {
	for _, t := range topics {
		if i := slices.IndexFunc(t.commands, func(c command) bool { return c.name == name }); i >= 0 {
			return t.commands[i], true
		}
	}
	return command{}, false
}
