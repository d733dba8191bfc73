package report

import (
	"cmp"
	"fmt"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Duration is a length of time in the data's unit, which is empty if it has no name.
type Duration struct {
	Length float64
	Unit   string
}

// String writes a duration such as "1.5 days".
func (d Duration) String() string {
	number := fmt.Sprintf("%.4g", d.Length)
	if d.Length >= 1000 {
		number = numeral.Decimal(d.Length, 0)
	}
	words := number + " " + cmp.Or(d.Unit, "time unit")
	if number != "1" {
		words += "s"
	}
	return words
}

// UnevenTimes says that a diagnostic rounded the times to whole steps.
func UnevenTimes(step Duration) Notice {
	return warning("uneven-times", Facts{"timeStep": step.Length}, "The times are not evenly spaced, so each was put in the nearest step of %s.", step)
}

// SampledPairs says that a variogram rests on one pair of readings in every stride.
func SampledPairs(stride int) Notice {
	return warning("sampled-pairs", Facts{"oneIn": stride}, "The pairs are so many that a random one in %s stands for them.", numeral.Count(stride))
}

// EmptyDirection says that one of a variogram's directions holds no pair of sites.
func EmptyDirection(index int, toward string) Notice {
	return warning("empty-direction", Facts{"direction": index}, "No site lies %s from another within this distance, so that direction has no curve.", toward)
}

// FewSteps says that a record is too short for a steady δ.
func FewSteps(steps int) Notice {
	return warning("few-steps", Facts{"steps": steps}, "With only %d time steps, δ is noisy: it also shows where the field grew or faded.", steps)
}

// BinnedSites says that cells took the place of stations.
func BinnedSites(sites, cells int) Notice {
	return warning("binned-sites", Facts{"sites": sites, "cells": cells},
		"The readings are at %s places, so they were gathered into %d cells that stand for stations.", numeral.Count(sites), cells)
}

// SampledStations says that δ̄ rests on some of the stations.
func SampledStations(count int) Notice {
	return warning("sampled-stations", Facts{"stations": count}, "The stations are so many that δ̄ averages over a random %s of them.", numeral.Count(count))
}

// FlatNetwork says that the sites do not span every direction.
func FlatNetwork() Notice {
	return warning("flat-network", nil, "The sites lie nearly in a line or a plane, so a drift across it cannot be seen.")
}

// StaggeredStations says that the stations' clocks can pass for a drift.
func StaggeredStations() Notice {
	return warning("staggered-stations", nil, "Stations that always report later than others can look as if they were upstream.")
}

// LowPower says that a test of symmetry had little chance to reject.
func LowPower() Notice {
	return warning("low-power", nil, "The record is short beside the field’s memory, so the test can miss a real drift.")
}

// SymmetryNotRejected concludes a test of symmetry that found no drift.
func SymmetryNotRejected(p float64, lag Duration) string {
	return fmt.Sprintf("The data show no clear drift at a lag of %s: a symmetric field could well look like this (%s).", lag, pValue(p))
}

// SymmetryRejected concludes a test of symmetry that found a drift, with the correlations along it and against it.
func SymmetryRejected(p float64, lag Duration, toward string, downstream, upstream float64) string {
	places := 2
	if downstream-upstream < 0.02 { // enough to tell the two apart
		places = 3
	}
	return fmt.Sprintf("The field is not symmetric (%s): patterns travel %s. A reading’s mean correlation with those %s later is %s downstream, and %s upstream.",
		pValue(p), toward, lag, numeral.Decimal(downstream, places), numeral.Decimal(upstream, places))
}

func pValue(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return fmt.Sprintf("p = %.2g", p)
}

// ResidualsDrawn says what stands for the residual of a censored reading.
func ResidualsDrawn(censored int) Notice {
	return note("residuals-drawn", Facts{"censored": censored},
		"The residual of each censored reading (%d in all) is drawn from the values that its limit allows, always with the same seed. "+
			"Those residuals fit the model more easily than the others, so a flaw shows less than it would without censoring.", censored)
}

// LimitsAsReadings says that a model's curves cannot be expected to match those of censored data.
func LimitsAsReadings(censored int) Notice {
	return note("limits-as-readings", Facts{"censored": censored},
		"The empirical values take each censored reading (%d in all) at its limit, while the model describes the field below the limit too. "+
			"So the model's values should be the larger. Judge its fit by the residuals.", censored)
}
