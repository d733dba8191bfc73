package main

import (
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/driftfield/driftfield/kernels"
)

func printHelp(w io.Writer) {
	fmt.Fprint(w, "Driftfield fits and simulates space-time fields that move.\n\nUsage: driftfield COMMAND [FILE] [OPTIONS]\n")
	for _, t := range topics {
		fmt.Fprintf(w, "\n%s\n", t.heading)
		for _, c := range t.commands {
			fmt.Fprintf(w, "  %-15s %s\n", c.name, c.summary)
		}
	}
	fmt.Fprint(w, "\n\"driftfield help COMMAND\" lists a command's options, and \"driftfield --version\" names the version.\n")
}

func printCommandHelp(w io.Writer, c command, flags *flag.FlagSet) {
	fmt.Fprintf(w, "%s.\n\nUsage: driftfield %s [OPTIONS]\n\n", c.summary, strings.TrimSpace(c.name+" "+c.operand))
	reads, prepares := new(flag.FlagSet), new(flag.FlagSet)
	if flags.Lookup("preset") != nil {
		new(dataFlags).defineReading(reads)
		new(dataFlags).definePreparing(prepares)
	}
	printFlags(w, "", flags, func(name string) bool { return reads.Lookup(name) == nil && prepares.Lookup(name) == nil })
	printFlags(w, "\nReading the file:\n\n", reads, nil)
	printFlags(w, "\nPreparing the values:\n\n", prepares, nil)
	if flags.Lookup("model") != nil {
		fmt.Fprint(w, "\nThe families and their parameters:\n\n")
		var rows [][]string
		for _, family := range kernels.Families() {
			rows = append(rows, []string{"  " + family.ID, parameterNames(family)})
		}
		printTable(w, rows)
	}
	fmt.Fprintf(w, "\nExample: driftfield %s %s\n", c.name, c.example)
}

// printFlags lists the flags that are wanted, or all of them, under a heading.
func printFlags(w io.Writer, heading string, flags *flag.FlagSet, wanted func(name string) bool) {
	var rows [][]string
	flags.VisitAll(func(f *flag.Flag) {
		if placeholder, usage := flag.UnquoteUsage(f); wanted == nil || wanted(f.Name) {
			rows = append(rows, []string{"  --" + f.Name + " " + placeholder, usage})
		}
	})
	if len(rows) > 0 {
		fmt.Fprint(w, heading)
		printTable(w, rows)
	}
}

func parameterNames(family kernels.Family) string {
	var names []string
	for _, p := range family.Parameters {
		names = append(names, p.Name)
	}
	return strings.Join(names, ", ")
}

func defineFamilies(*flag.FlagSet) func(*session) error {
	return func(s *session) error {
		if s.operand == "" {
			return show(s, kernels.Families(), printFamilies)
		}
		family, err := kernels.Lookup(s.operand)
		if err != nil {
			return err
		}
		return show(s, family, printFamily)
	}
}

func printFamilies(w io.Writer, families []kernels.Family) {
	var rows [][]string
	for _, family := range families {
		rows = append(rows, []string{family.ID, family.Name, family.Summary})
	}
	printTable(w, rows)
}

func printFamily(w io.Writer, family kernels.Family) {
	fmt.Fprintf(w, "%s (%s)\n%s\n%s\n\n", family.Name, family.ID, family.Summary, family.Citation)
	var rows [][]string
	for _, p := range family.Parameters {
		rows = append(rows, []string{p.Name, p.Symbol, domainText(p), p.Meaning})
	}
	printTable(w, rows)
}

func domainText(p kernels.Parameter) string {
	switch {
	case p.Kind != kernels.Scalar:
		return string(p.Kind)
	case p.Domain.AtLeastDimension:
		return "at least d"
	case p.Domain.Open:
		return strings.Replace(fmt.Sprintf("(%g, %g]", p.Domain.Min, p.Domain.Max), "+Inf]", "∞)", 1)
	}
	return strings.NewReplacer("+Inf]", "∞)", "[-Inf", "(-∞").Replace(fmt.Sprintf("[%g, %g]", p.Domain.Min, p.Domain.Max))
}
