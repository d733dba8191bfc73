package predict

import "slices"

// climate is the empirical distribution of some readings.
type climate struct {
	sorted []float64
	sums   []float64 // of the first 0, 1, 2, … of them, each less the least
	spread float64   // half the mean distance between two
}

func newClimate(values []float64) *climate {
	slices.Sort(values)
	c, n := &climate{sorted: values, sums: make([]float64, len(values)+1)}, float64(len(values))
	for i, v := range values {
		c.sums[i+1] = c.sums[i] + (v - values[0])
		c.spread += (2*float64(i) + 1 - n) * (v - values[0]) / (n * n)
	}
	return c
}

func (c *climate) exceedance(y float64) float64 {
	return 1 - float64(countAtMost(c.sorted, y))/float64(len(c.sorted))
}

// losses scores a reading. The CRPS is the mean distance from it, less the spread.
func (c *climate) losses(y, level float64) Scores {
	below, _ := slices.BinarySearch(c.sorted, y)
	n, total, excess := float64(len(c.sorted)), c.sums[len(c.sorted)], y-c.sorted[0]
	distance := ((2*float64(below)-n)*excess + total - 2*c.sums[below]) / n
	return lossesOf(excess-total/n, distance-c.spread, rank{float64(below) / n, 1 - c.exceedance(y)}.covered(level))
}

// ownClimate is the number of readings from which a station has a climatology of its own.
const ownClimate = 100

// climates returns the climatology of each site, from the values of the rows that are not held out. For forecasts that
// is the site's own, if it has enough readings. Otherwise it is that of all the sites, as it must be at a new place.
func (k *Kriger) climates(values []float64, forecast bool) []*climate {
	seen, sites := k.row[:len(k.row)-k.unseen], len(k.data.Sites)
	all, own := make([]float64, len(seen)), make([][]float64, sites)
	for i, row := range seen {
		if all[i] = values[row]; forecast {
			own[k.siteOf(row)] = append(own[k.siteOf(row)], values[row])
		}
	}
	climates, shared := make([]*climate, sites), (*climate)(nil)
	for site := range climates {
		if len(own[site]) >= ownClimate {
			climates[site] = newClimate(own[site])
			continue
		}
		if shared == nil {
			shared = newClimate(all)
		}
		climates[site] = shared
	}
	return climates
}
