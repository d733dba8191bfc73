package dataset

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/geo"
)

// Notices returns what the counts mean for a fit.
func (s Summary) Notices() (notices []report.Notice) {
	if s.Duplicates > 0 {
		notices = append(notices, report.KeptDuplicates(s.Duplicates))
	}
	if s.Locations == 1 {
		notices = append(notices, report.AllAtOnePlace())
	}
	if s.Times == 1 {
		notices = append(notices, report.AllAtOneTime())
	}
	return notices
}

// regionNotices warns if projected places reach too far for a plane.
func (u Units) regionNotices(x, y []float64) []report.Notice {
	if u.Centre == nil {
		return nil
	}
	if km := geo.Reach(x, y); km > geo.NearlyFlat && !math.IsInf(km, 0) {
		return []report.Notice{report.LargeRegion(km)}
	}
	return nil
}

// Withdraw removes the notices that have these codes, and their warnings. Copies of the set keep theirs.
func (s *Set) Withdraw(codes ...string) {
	notices := s.Notices
	s.Remarks = report.Remarks{}
	for _, n := range notices {
		if !slices.Contains(codes, n.Code) {
			s.Add(n)
		}
	}
}

// adoptWarnings gives a notice to each warning that lacks one, as in data that version 1 stored without notices.
// The notices that can go stale are made again from the set's facts, and each takes the place of the warning that it repeats.
func (s *Set) adoptWarnings() {
	var remade []report.Notice
	warnings := slices.DeleteFunc(slices.Clone(s.Warnings), func(text string) bool { return indexOf(s.Notices, text) >= 0 })
	if len(warnings) > 0 {
		remade = slices.Concat(s.Summary.Notices(), s.Units.regionNotices(s.Data.X, s.Data.Y))
		if s.Recipe != nil {
			remade = append(remade, s.Recipe.Options.NumbersLikeDates(math.MinInt, math.MaxInt)...)
		}
	}
	s.Withdraw()
	for _, text := range warnings {
		if i := indexOf(remade, text); i >= 0 {
			s.Add(remade[i])
		} else {
			s.Add(report.UncodedWarning(text))
		}
	}
}

func indexOf(notices []report.Notice, text string) int {
	return slices.IndexFunc(notices, func(n report.Notice) bool { return n.Text == text })
}
