package dataset

import "github.com/driftfield/driftfield/internal/base/fault"

// IsCensored reports whether a reading is known only to be at most its value.
func (d *Data) IsCensored(i int) bool { return d.Censored != nil && d.Censored[i] }

// CountCensored returns the number of censored readings.
func (d Data) CountCensored() (count int) {
	for _, censored := range d.Censored {
		if censored {
			count++
		}
	}
	return count
}

// CheckEnoughUncensored refuses data of which so much is censored that nothing can be estimated from the rest.
func (d Data) CheckEnoughUncensored() error {
	const fewest = 10 // about one for each parameter of a model
	censored := d.CountCensored()
	exact, all := d.Len()-censored, d.Len()
	if censored == 0 || exact >= 3*fewest || exact >= fewest && 100*exact >= all {
		return nil
	}
	const cure = "take a wetter period or a wider region, or a lower censorAt"
	if exact == 0 {
		return fault.TooFewData.Errorf("all %d readings are censored, as when it is dry throughout, so they say nothing about the field: %s", all, cure)
	}
	return fault.TooFewData.Errorf("nearly all readings are censored, as when it is dry almost throughout, and the other %d of %d are too few to describe the field: %s",
		exact, all, cure)
}

func (d Data) checkCensoring() error {
	if d.Censored != nil && len(d.Censored) != d.Len() {
		return fault.BadData.Errorf("data.censored must hold a 0 or a 1 for each of the %d readings", d.Len())
	}
	if d.Recorded != nil {
		return checkColumn("data", "recorded", d.Recorded, d.Len())
	}
	return nil
}

func asNumbers(marks []bool) []float64 {
	if marks == nil {
		return nil
	}
	numbers := make([]float64, len(marks))
	for i, marked := range marks {
		if marked {
			numbers[i] = 1
		}
	}
	return numbers
}

// asMarks stops at a number other than 0 or 1, which leaves a list that [Data.Validate] refuses.
func asMarks(numbers []float64) []bool {
	if len(numbers) == 0 {
		return nil
	}
	marks := make([]bool, len(numbers))
	for i, v := range numbers {
		if marks[i] = v == 1; v != 0 && v != 1 {
			return marks[:i]
		}
	}
	return marks
}
