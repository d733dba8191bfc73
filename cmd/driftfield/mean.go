package main

import (
	"flag"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// defineMean declares the flags for the form of the mean.
func defineMean(flags *flag.FlagSet, request object) {
	set := func(form any) error {
		if request["mean"] != nil {
			return fault.BadOption.Errorf("the mean has one form: give --mean or --covariates, once")
		}
		request["mean"] = form
		return nil
	}
	flags.Func("mean", "the known `MEAN`, or constant to estimate it; the default is constant, or that of a saved fit",
		func(text string) error { return set(numberOrText(text)) })
	flags.Func("covariates", "estimate the mean as a constant plus multiples of these `COLUMNS`, as in elevation,y",
		func(text string) error { return set(object{"covariates": parseList(text)}) })
}

// loadForMean puts the data in a request, with the columns that its mean needs.
func loadForMean(s *session, source *dataFlags, request object) (dataset.Exchange, error) {
	if form, ok := request["mean"].(object); ok {
		source.need(form["covariates"].([]string)...)
	}
	source.need(windsIn(request)...)
	data, err := source.load(s)
	request["data"] = data
	return data, err
}
