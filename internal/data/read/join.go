package read

import (
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// join ties a column of the table to a column of the file of sites.
type join struct {
	column, key int
	share       float64 // of the rows that find their station
	isSure      bool    // whether the match is more than numbers that agree, which they may by chance
}

// bestJoin tries every column against every column of the file of sites, and takes the pair that keeps the most rows.
// Numbers count for less than names, the more so if their heading says nothing or they do not tell apart the rows of one time.
func (r *reader) bestJoin(isWide bool) (best join, err error) {
	best.column = none
	unassigned := r.roles
	if len(r.time) == 0 && !r.options.Timeless {
		unassigned.time = r.guessTime()
	}
	unassigned.value = r.called(r.options.Value)
	columns := append(unassigned.free(func(c table.Column) bool { return c.Kind != table.Empty }), r.selectedColumns()...)
	if r.options.Key != "" {
		column, err := r.claim("key", r.options.Key)
		if err != nil {
			return best, err
		}
		columns = []int{column}
	} else if isWide {
		return best, nil
	}
	counts, rows, err := r.tally(columns)
	var bestScore [3]float64
	for _, key := range r.keyColumns() {
		r.sites.index(key)
		single := r.shareWithOnePlace(key)
		for i, column := range columns {
			r.sites.within, r.sites.lastName, r.sites.lastRow = column == r.input.fileColumn(), "", nil
			kept, stations := 0, map[*table.Row]bool{}
			for cell, count := range counts[i] {
				if station := r.sites.find(cell); station != nil {
					kept, stations[station] = kept+count, true
				}
			}
			if kept == 0 {
				continue
			}
			name, kind := r.name(column), r.table.Columns[column].Kind
			isSure := r.options.Key != "" || kind == table.Text && !r.sites.within || heading.Site.Has(name) || locale.Same(name, r.where.name(key))
			j := join{column, key, float64(kept) / float64(rows), isSure}
			weight := single
			switch {
			case r.sites.within:
				weight *= 0.35
			case j.isSure:
			case heading.IsIdentifier(name):
				weight *= 0.8 * max(0.5, r.shareToldApart(column, unassigned.time))
			default:
				weight *= 0.5 * r.shareToldApart(column, unassigned.time)
			}
			// Of equal matches, the column that tells more stations apart is the identifier, and the other a region.
			if score := [3]float64{j.share * weight, float64(len(stations)), float64(len(r.sites.byKey))}; slices.Compare(score[:], bestScore[:]) > 0 {
				best, bestScore = j, score
			}
		}
	}
	return best, err
}

// tally counts the cells of some columns in rows that are spread over the whole table, as it may be sorted by station.
func (r *reader) tally(columns []int) (counts []map[string]int, rows int, err error) {
	const enough = 3000
	for range columns {
		counts = append(counts, map[string]int{})
	}
	share, due := min(1, enough/float64(r.table.RowBound)), 0.0
	err = r.table.Each(func(row table.Row) error {
		const goldenRatio = 0.6180339887498949 // whose multiples keep in step with no cycle of stations
		if due += goldenRatio; due >= 1 {
			due--
		}
		if due < share {
			rows++
			for i, column := range columns {
				counts[i][row.Cells[column]]++
			}
		}
		return nil
	})
	return counts, rows, err
}

// shareWithOnePlace is the share of the file of sites whose rows are where their key is. A column of regions has few such.
func (r *reader) shareWithOnePlace(key int) float64 {
	single, x := 0, max(r.where.x, 0)
	for _, row := range r.sites.rows {
		if found := r.sites.find(row.Cells[key]); found != nil && found.Cells[x] == row.Cells[x] {
			single++
		}
	}
	return float64(single) / float64(len(r.sites.rows))
}

func (r *reader) shareToldApart(column int, time []int) float64 {
	distinct := map[string]bool{}
	for _, row := range r.table.Sample {
		distinct[cellsOf(row, time)+row.Cells[column]] = true
	}
	return float64(len(distinct)) / float64(len(r.table.Sample))
}

// doubtAbout asks if the best join is one of numbers that loses most of the rows.
func (r *reader) doubtAbout(j join) error {
	if j.isSure || j.share >= 0.5 {
		return nil
	}
	return r.question("key", fmt.Sprintf("No column matches the file of sites well: the best, %q, finds a station for only %.2g%% of the rows, which may be chance. "+
		"Which column names the stations?", r.name(j.column), 100*j.share), r.free(anyColumn))
}
