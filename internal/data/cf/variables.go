package cf

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Variable is something that a file measures at places.
type Variable struct {
	Name  string `json:"name"`
	Title string `json:"title,omitempty"` // its long or its standard name
	Unit  string `json:"unit,omitempty"`

	rank int // lower for a likelier value
}

func describe(v *netcdf.Variable) Variable {
	a := v.Attributes
	return Variable{Name: v.Name, Title: cmp.Or(a.Text("long_name"), strings.ReplaceAll(a.Text("standard_name"), "_", " ")), Unit: a.Text("units")}
}

// mostVariables keeps the search for coordinates, which compares every pair, quick.
const mostVariables = 2000

// Variables lists what some files measure, once for each name.
func Variables(files []*netcdf.File, o Options) (all []Variable, err error) {
	var refusal error
	for _, f := range files {
		if len(f.Variables) > mostVariables {
			return nil, fault.TooLarge.Errorf("the file has %d variables and the limit is %d: keep those that you need, as ncks -v does", len(f.Variables), mostVariables)
		}
		for _, v := range f.Variables {
			serves := func(attributes ...string) bool {
				return slices.ContainsFunc(f.Variables, func(other *netcdf.Variable) bool {
					return other != v && slices.ContainsFunc(attributes, func(a string) bool { return lists(other, a, v) })
				})
			}
			_, _, ties := tied(f, v)
			if v.Type == netcdf.Text || len(v.Dimensions) == 0 || isAxis(v) || ties || isDated(v) || slices.ContainsFunc(all, func(known Variable) bool { return known.Name == v.Name }) ||
				serves("bounds", "climatology") || longitude.fits(&coordinate{Variable: v}) || latitude.fits(&coordinate{Variable: v}) {
				continue
			}
			l, err := layoutOf(f, v, o)
			if err != nil {
				refusal = cmp.Or(refusal, err)
				continue
			}
			found := describe(v)
			switch {
			case serves("coordinates", "ancillary_variables") || lower(v, "cf_role") != "" || len(l.axesOf(l.x, l.y, l.time)) == 0:
				found.rank = 2
			case len(l.axesOf(l.time)) == 0:
				found.rank = 1
			}
			all = append(all, found)
		}
	}
	if all == nil {
		return nil, cmp.Or(refusal, fault.BadFile.Errorf("the file has coordinates, but no variable that is measured on them"))
	}
	slices.SortStableFunc(all, func(a, b Variable) int { return a.rank - b.rank })
	return all, nil
}

// ChooseValue returns the variable that is named, or else the only likely one, or asks.
func ChooseValue(files []*netcdf.File, name string, o Options) (string, error) {
	if slices.ContainsFunc(files, func(f *netcdf.File) bool { return f.Variable(name) != nil }) {
		return name, nil
	}
	all, err := Variables(files, o)
	if err != nil {
		return "", err
	}
	var names []string
	question := &table.Question{Option: "value", Text: "The file holds several variables. Which one has the measurements?"}
	for _, v := range all {
		if names = append(names, v.Name); v.rank == all[0].rank {
			label := v.Name
			if v.Title != "" && v.Title != v.Name {
				label = fmt.Sprintf("%s: %.60s", v.Name, v.Title)
			}
			question.Choices = append(question.Choices, table.Choice{Value: v.Name, Label: label})
		}
	}
	switch {
	case name != "":
		return "", fault.BadOption.Errorf("the file has no variable %.60q, but only %s", name, fault.Quoted(names))
	case len(question.Choices) > 1:
		return "", question
	}
	return names[0], nil
}
