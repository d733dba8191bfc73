// Command catalogue writes docs/catalogue.md from the registry of families and laws:
//
//	go run ./scripts/catalogue > docs/catalogue.md
package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/driftfield/driftfield/kernels"
)

func main() { fmt.Print(catalogue()) }

const introduction = `<!-- Generated from the registry: go run ./scripts/catalogue > docs/catalogue.md -->

# Catalogue of models

A model is a sum of terms plus a nugget, and each term belongs to one of these families. All of them work in one, two and
three dimensions of space (d), and all can be drawn, fitted and simulated. Some differ from their form in Ma (arXiv:2511.07959):
see [the departures](departures.md). Every family but ` + "`station`" + ` also takes an [anisotropy](models.md#anisotropy).

K(h, u) is the covariance between the field at one place and time, and the field a distance h away and a time u later.
The formulas use two correlation functions, each 1 at x = 0, with the Bessel function K and Tricomi's function U:

` + "```math" + `
\mathcal{M}(x;\,\nu) = \frac{2^{1-\nu}}{\Gamma(\nu)}\,x^\nu K_\nu(x), \qquad
\mathrm{CH}(x;\,\nu,\alpha) = \frac{\Gamma(\nu+\alpha)}{\Gamma(\nu)}\,U(\alpha,\,1-\nu,\,x^2)
` + "```" + `

| family | id | kind |
|---|---|---|
`

const mixtures = `
## Laws of a mixture

A term of the family ` + "`mixture`" + ` takes any of these as the law of its squared scale ρ², or a finite mixture of them.
f(y) is the density of ρ².
`

const entry = "\n### %s\n\n`%s`. %s\n\n```math\n%s\n```\n\n%s"

func catalogue() string {
	var index, entries strings.Builder
	group := ""
	for _, f := range kernels.Families() {
		fmt.Fprintf(&index, "| [%s](#%s) | `%s` | %s |\n", f.Name, anchor(f.Name), f.ID, f.Group)
		if f.Group != group {
			group = f.Group
			fmt.Fprintf(&entries, "\n## %s families\n", group)
		}
		fmt.Fprintf(&entries, entry+"\nSource: %s.\n", f.Name, f.ID, f.Summary, f.Formula, table(f.Parameters), f.Citation)
	}
	entries.WriteString(mixtures)
	for _, law := range kernels.Laws() {
		fmt.Fprintf(&entries, entry, law.Name, law.ID, law.Summary, law.Formula, table(law.Parameters))
	}
	return introduction + index.String() + entries.String()
}

// anchor returns the fragment that GitHub gives to a heading.
func anchor(heading string) string {
	return strings.NewReplacer(" ", "-", "–", "").Replace(strings.ToLower(heading))
}

func table(parameters []kernels.Parameter) string {
	var rows strings.Builder
	rows.WriteString("| parameter | symbol | valid values | unit | meaning |\n|---|---|---|---|---|\n")
	for _, p := range parameters {
		fmt.Fprintf(&rows, "| `%s` | %s | %s | %s | %s |\n", p.Name, p.Symbol, validValues(p), unit(p.Unit), p.Meaning)
	}
	return rows.String()
}

func validValues(p kernels.Parameter) string {
	d := p.Domain
	switch {
	case p.Kind == kernels.Vector:
		return "d numbers"
	case p.Kind == kernels.Matrix:
		return "d × d, positive semi-definite"
	case d.AtLeastDimension:
		return "≥ d"
	}
	var rules []string
	if d.Open {
		rules = append(rules, fmt.Sprint("> ", d.Min))
	} else if !math.IsInf(d.Min, 0) {
		rules = append(rules, fmt.Sprint("≥ ", d.Min))
	}
	if !math.IsInf(d.Max, 0) {
		rules = append(rules, fmt.Sprint("≤ ", d.Max))
	}
	if rules == nil {
		return "any"
	}
	return strings.ReplaceAll(strings.Join(rules, " and "), "-", "−")
}

func unit(u kernels.Unit) string {
	superscript := strings.NewReplacer("-", "⁻", "1", "¹", "2", "²", "3", "³", "4", "⁴")
	var factors []string
	for i, power := range []int{u.Value, u.Length, u.Time} {
		if name := []string{"value", "length", "time"}[i]; power == 1 {
			factors = append(factors, name)
		} else if power != 0 {
			factors = append(factors, name+superscript.Replace(fmt.Sprint(power)))
		}
	}
	return strings.Join(factors, " ")
}
