package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// printTable aligns rows in columns. Control characters from a file do not reach the terminal.
func printTable(w io.Writer, rows [][]string) {
	var text strings.Builder
	aligner := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(aligner, strings.Join(strings.FieldsFunc(cell, unicode.IsControl), " "), "\t")
		}
		fmt.Fprintln(aligner)
	}
	aligner.Flush()
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(w, strings.TrimRight(line, " \n"))
	}
}

func printNotes(w io.Writer, title string, notes []string) {
	if len(notes) > 0 {
		fmt.Fprintf(w, "\n%s:\n- %s\n", title, strings.Join(notes, "\n- "))
	}
}

// printRemarks lists a result's warnings, and then its notes.
func printRemarks(w io.Writer, remarks report.Remarks) {
	var notes []string
	for _, n := range remarks.Notices {
		if n.Level == report.Note {
			notes = append(notes, n.Text)
		}
	}
	printNotes(w, "Warnings", remarks.Warnings)
	printNotes(w, "Notes", notes)
}

// number has five significant digits, or all those before the point.
func number(v float64) string {
	if size := math.Abs(v); size >= 1e4 && size < 1e12 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 5, 64)
}

func meanText(mean likelihood.Mean) string {
	if !mean.Estimated {
		return number(mean.Value) + " (given)"
	}
	text := fmt.Sprintf("%s (standard error %.2g)", number(mean.Value), mean.StandardError)
	for _, c := range mean.Coefficients {
		text += fmt.Sprintf(" %+.5g (%.2g) × %s", c.Value, c.StandardError, c.Name)
	}
	return text
}

// unitText writes a parameter's unit, such as km/day, or nothing if part of it is unknown.
func unitText(unit kernels.Unit, known dataset.Units) string {
	var above, below []string
	for i, exponent := range []int{unit.Value, unit.Length, unit.Time} {
		name := []string{known.Value, known.Length, known.Time}[i]
		switch {
		case exponent == 0:
			continue
		case name == "":
			return ""
		case strings.ContainsAny(name, " /"):
			name = "(" + name + ")"
		}
		if power := max(exponent, -exponent); power > 1 {
			name += string([]rune("²³⁴")[min(power, 4)-2])
		}
		if exponent > 0 {
			above = append(above, name)
		} else {
			below = append(below, name)
		}
	}
	if len(above) == 0 && len(below) > 0 {
		above = []string{"1"}
	}
	return strings.Join(append([]string{strings.Join(above, "·")}, below...), "/")
}

func printFit(w io.Writer, r fit.Result, units dataset.Units) {
	rows := [][]string{{"", "estimate", "std. error", "95% interval", "unit"}}
	var notes []string
	heading := ""
	for _, e := range r.Estimates {
		name, unit := "nugget", kernels.Unit{Value: 2}
		if e.Term != nil {
			family, _ := covariance.TemplateOf(r.Model.Terms[*e.Term]).Describe()
			if title := fmt.Sprintf("%d. %s", *e.Term+1, family.Name); title != heading {
				heading, rows = title, append(rows, []string{title, "", "", "", ""})
			}
			_, parameter, _ := findParameter([]kernels.Family{family}, e.Parameter)
			name, unit = "   "+entryName(e.Entry), parameter.Unit
		}
		spread := errorCells(e, &notes)
		rows = append(rows, []string{name, number(e.Value), spread[0], spread[1], unitText(unit, units)})
	}
	printTable(w, rows)
	for i, note := range notes {
		fmt.Fprintf(w, "[%d] %s\n", i+1, note)
	}
	fmt.Fprintln(w)
	printTable(w, fitSummary(r))
	printRemarks(w, r.Remarks)
}

func entryName(e uncertainty.Entry) string {
	name := e.Parameter
	for _, i := range e.Index {
		name += "." + strconv.Itoa(i+1)
	}
	return name
}

// errorCells returns the cells for the standard error and the interval, or refers to a note.
func errorCells(e uncertainty.Estimate, notes *[]string) [2]string {
	switch {
	case e.Fixed:
		return [2]string{"fixed"}
	case len(e.Interval) == 2:
		return [2]string{fmt.Sprintf("%.2g", e.StandardError), number(e.Interval[0]) + " to " + number(e.Interval[1])}
	case e.Note == "":
		return [2]string{}
	}
	if !slices.Contains(*notes, e.Note) {
		*notes = append(*notes, e.Note)
	}
	return [2]string{fmt.Sprintf("[%d]", slices.Index(*notes, e.Note)+1)}
}

func fitSummary(r fit.Result) (rows [][]string) {
	rows = append(rows, []string{"drift", r.Drift.Verdict + ". " + r.Drift.Backing})
	for i, term := range r.Terms {
		if f := term.Flow; f != nil {
			rows = append(rows, []string{fmt.Sprintf("flow of term %d", i+1), f.Text}, []string{"   its effective parameters", fmt.Sprintf("%.1f", f.EffectiveParameters)})
		}
		if term.Drift != nil {
			rows = append(rows, []string{fmt.Sprintf("drift of term %d", i+1), term.Drift.Text})
			if ends := term.Drift.SpeedInterval; len(ends) == 2 {
				rows = append(rows, []string{"   95% interval of its speed", fmt.Sprintf("%s to %s %s", number(ends[0]), number(ends[1]), term.Drift.Unit)})
			}
		}
		for k, w := range term.Winds {
			rows = append(rows, []string{fmt.Sprintf("   wind %d", k+1), w.Text})
		}
		if term.Patterns != nil {
			rows = append(rows, []string{"   by size", term.Patterns.Text})
		}
		if a := term.Anisotropy; a != nil {
			rows = append(rows, []string{fmt.Sprintf("anisotropy of term %d", i+1), a.Text})
			if len(a.RatioInterval) == 2 {
				rows = append(rows, []string{"   95% interval of its ratio", fmt.Sprintf("%.3g to %.3g", a.RatioInterval[0], a.RatioInterval[1])})
			}
		}
	}
	label, outcome := "log-likelihood", "yes: "
	if r.REML {
		label = "restricted log-likelihood"
	}
	if !r.Converged {
		outcome = "no: "
	}
	rows = append(rows,
		[]string{"mean", meanText(r.Mean)},
		[]string{label, fmt.Sprintf("%.2f", r.LogLikelihood)},
		[]string{"AIC, BIC", fmt.Sprintf("%.2f, %.2f (%d parameters, %d observations)", r.AIC, r.BIC, r.ParameterCount, r.Observations)},
		[]string{"method", r.MethodText},
	)
	if r.Doubling != nil {
		rows = append(rows, []string{"with twice as many", fmt.Sprintf("the log-likelihood changes by %+.2f", r.Doubling.Change)})
	}
	for _, boundary := range r.Boundaries {
		rows = append(rows, []string{"boundary", boundary.Text})
	}
	return append(rows, []string{"converged", outcome + r.StopReason})
}

func printProfile(w io.Writer, p uncertainty.Profile) {
	rows := [][]string{{entryName(p.Entry), "log-likelihood"}}
	for i, value := range p.Values {
		rows = append(rows, []string{number(value), fmt.Sprintf("%.2f", p.LogLikelihoods[i])})
	}
	printTable(w, rows)
	end := func(bound *float64) string {
		if bound == nil {
			return "(not reached)"
		}
		return number(*bound)
	}
	fmt.Fprintf(w, "\n95%% interval: %s to %s\n", end(p.Lower), end(p.Upper))
	printRemarks(w, p.Remarks)
}
