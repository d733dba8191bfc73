package main

import (
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/diagnose"
)

const lagsUsage = "a `LIST` of lags in time steps; the default is "

// diagnostic is a command that sends data to an operation. A model that is nil, or optional and not given, is left out.
// If there is an inspect, it sees the data first.
func diagnostic[Result any](
	flags *flag.FlagSet, operation string, request object, model *modelFlags,
	inspect func(dataset.Exchange) error, print func(io.Writer, Result),
) func(*session) error {
	source := defineData(flags)
	defineNumber(flags, request, "time-step", "timeStep", "the `TIME` that a lag of 1 stands for; the default is the usual wait between readings")
	defineMean(flags, request)
	return func(s *session) (err error) {
		var data dataset.Exchange
		if model != nil && (operation == "residuals" || model.source != "" || len(*model.set) > 0) {
			data, err = loadConditions(s, source, model, request)
		} else {
			data, err = loadForMean(s, source, request)
		}
		if err == nil && inspect != nil {
			err = inspect(data)
		}
		if err != nil {
			return err
		}
		return callAndPresent(s, operation, request, print)
	}
}

func defineSymmetry(flags *flag.FlagSet) func(*session) error {
	request := object{}
	defineNumber(flags, request, "lag", "lag", "compare readings `N` time steps apart; the default is 1")
	return diagnostic(flags, "symmetryTest", request, nil, nil, func(w io.Writer, r diagnose.Symmetry) {
		fmt.Fprintf(w, "%s\n\n", r.Conclusion)
		rows := [][]string{
			{"p-value", fmt.Sprintf("%.3g", r.PValue)},
			{"F", fmt.Sprintf("%.4g on %d and %d degrees of freedom", r.Statistic, r.DegreesOfFreedom[0], r.DegreesOfFreedom[1])},
		}
		if r.Rejected && r.Bearing != nil {
			rows = append(rows, []string{"bearing", fmt.Sprintf("%.0f° clockwise from north", *r.Bearing)})
		}
		printTable(w, rows)
		printNotes(w, "Warnings", r.Warnings)
	})
}

func defineAsymmetry(flags *flag.FlagSet) func(*session) error {
	request := object{}
	defineNumbers(flags, request, "lags", lagsUsage+"1,2,3")
	station := flags.String("station", "", "the `SITE` to measure δ from, by name or by its number in the result; the default is the westernmost")
	var names []string
	findStation := func(data dataset.Exchange) error {
		if names = data.Sites.Names; *station == "" {
			return nil
		}
		site := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, *station) })
		if number, err := strconv.Atoi(*station); site < 0 && err == nil && number <= data.Summary.Locations {
			site = number - 1
		}
		if request["station"] = site; site < 0 {
			return fault.BadOption.Errorf("--station %q is neither the name of a site nor a number from 1 to %d", *station, data.Summary.Locations)
		}
		return nil
	}
	return diagnostic(flags, "asymmetry", request, defineModel(flags), findStation, func(w io.Writer, r diagnose.Asymmetry) {
		printAsymmetry(w, r, names)
	})
}

func printAsymmetry(w io.Writer, r diagnose.Asymmetry, names []string) {
	rows := make([][]string, len(r.Sites.X)+1)
	column := func(title string, count int, cell func(site int) string) {
		if count > 0 {
			rows[0] = append(rows[0], title)
		}
		for site := range count {
			rows[site+1] = append(rows[site+1], cell(site))
		}
	}
	column("site", len(r.Sites.X), func(site int) string { return strconv.Itoa(site + 1) })
	if !r.Binned && len(names) == len(r.Sites.X) {
		column("name", len(names), func(site int) string { return strings.Join(strings.Fields(names[site]), " ") })
	}
	for axis, values := range [][]float64{r.Sites.X, r.Sites.Y, r.Sites.Z} {
		column("xyz"[axis:axis+1], len(values), func(site int) string { return number(values[site]) })
	}
	for _, l := range r.Lags {
		for k, values := range [][]*float64{l.Delta, l.Expected, l.DeltaBar, l.ExpectedBar} {
			column(fmt.Sprintf("%s(%d)", []string{"delta", "model", "mean", "model"}[k], l.Lag), len(values), func(site int) string {
				if values[site] == nil {
					return "none"
				}
				return fmt.Sprintf("%.3g", *values[site])
			})
		}
	}
	fmt.Fprintf(w, "delta(k) is δ from site %d at a lag of k time steps of %s, and is negative downstream of it.\n"+
		"mean(k) is δ̄, which is negative for the sites upstream of the rest.\n\n", r.Station+1, stepText(r.Diagnostic, 1))
	printTable(w, rows)
	printNotes(w, "Warnings", r.Warnings)
}

func defineVariogram(flags *flag.FlagSet) func(*session) error {
	request := object{}
	defineNumbers(flags, request, "lags", lagsUsage+"0,1,2,3")
	defineNumber(flags, request, "bins", "bins", "cut the distances into `N` bins; the default is 12")
	defineNumber(flags, request, "max-distance", "maxDistance", "leave out pairs farther apart than `DISTANCE`")
	flags.Func("directions", "a `LIST` of directions, each with a variogram of its own: degrees clockwise from north, as in 0,45,90,135, or vectors such as 0:0:1",
		func(text string) (err error) {
			request["directions"], err = parseDirections(text)
			return err
		})
	defineNumber(flags, request, "tolerance", "tolerance", "count a pair that lies within `DEGREES` of a direction; the default is 22.5")
	return diagnostic(flags, "variogram", request, defineModel(flags), nil, func(w io.Writer, r diagnose.Variogram) {
		if len(r.Directions) > 0 {
			fmt.Fprint(w, "All directions\n")
		}
		printCurves(w, r.Lags, r.Diagnostic, request["model"] != nil)
		for _, d := range r.Directions {
			fmt.Fprintf(w, "\nPairs that lie %s (at lag 0, either way along that line)\n", d.Toward)
			printCurves(w, d.Lags, r.Diagnostic, request["model"] != nil)
		}
		printNotes(w, "Warnings", r.Warnings)
	})
}

// parseDirections reads a list of azimuths and vectors, such as 90,0:0:1.
func parseDirections(text string) (directions []any, err error) {
	for entry := range strings.SplitSeq(text, ",") {
		numbers, err := parseNumbers(entry, ":")
		if err != nil {
			return nil, err
		}
		if directions = append(directions, numbers); len(numbers) == 1 {
			directions[len(directions)-1] = numbers[0]
		}
	}
	return directions, nil
}

// stepText writes the time that some steps stand for.
func stepText(d diagnose.Diagnostic, steps int) string {
	if steps*d.CalendarStep > 0 {
		return report.Horizon(0, steps*d.CalendarStep, "").String()
	}
	return number(float64(steps) * d.TimeStep)
}

func printCurves(w io.Writer, curves []diagnose.VariogramCurve, d diagnose.Diagnostic, withModel bool) {
	rows := [][]string{{"lag", "time", "distance", "pairs", "gamma"}}
	if withModel {
		rows[0] = append(rows[0], "model")
	}
	for _, l := range curves {
		for i, gamma := range l.Gamma {
			row := []string{strconv.Itoa(l.Lag), stepText(d, l.Lag), number(l.Distance[i]), number(l.Pairs[i]), number(gamma)}
			if withModel {
				row = append(row, number(l.Expected[i]))
			}
			rows = append(rows, row)
		}
	}
	printTable(w, rows)
}

func defineResiduals(flags *flag.FlagSet) func(*session) error {
	request := object{}
	defineNumber(flags, request, "neighbors", "neighbors", "predict each reading from `N` earlier ones; the default is 30, or up to 120 for a long memory")
	return diagnostic(flags, "residuals", request, defineModel(flags), nil, func(w io.Writer, r diagnose.Adequacy) {
		fmt.Fprintf(w, "%s\n\n", r.Conclusion)
		var rows [][]string
		for _, f := range r.Findings {
			rows = append(rows, []string{f.Check, map[bool]string{true: "passes", false: "FAILS"}[f.Passed], f.Text})
		}
		printTable(w, rows)
		printNotes(w, "Warnings", r.Warnings)
	})
}
