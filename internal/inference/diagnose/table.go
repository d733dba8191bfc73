package diagnose

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// table is a record as a sparse table of sites by time steps. Scattered readings, and those of
// more stations than a map can show, are binned: then the sites are the centroids of square cells.
type table struct {
	*Record
	binned bool
	sites  []form.Point
	counts []float64 // the readings of each site

	members []reading // by step, and then by site
	byFrame [][]entry
	bySite  [][]*entry
}

// entry sums up the readings of one site in one time step. There is usually just one.
type entry struct {
	site, frame    int32
	first, count   int32 // in members
	mean, variance float64
}

const mostSites, mostCells = 5000, 100

func (r *Record) table() *table {
	t := &table{Record: r, sites: r.design.Sites, members: r.scratch()}
	if t.binned = !r.design.HasStations() || len(t.sites) > mostSites; t.binned {
		t.bin(max(4, min(len(r.readings)/len(r.frames)/2, mostCells)))
	}
	t.counts, t.bySite = make([]float64, len(t.sites)), make([][]*entry, len(t.sites))
	for i, f := range r.frames {
		slices.SortStableFunc(t.members[f.start:f.end], func(a, b reading) int { return cmp.Compare(a.site, b.site) })
		entries := make([]entry, 0, min(f.end-f.start, len(t.sites)))
		for k := f.start; k < f.end; k++ {
			a := &t.members[k]
			if k == f.start || a.site != t.members[k-1].site {
				entries = append(entries, entry{site: a.site, frame: int32(i), first: int32(k)})
			}
			e := &entries[len(entries)-1]
			e.count++
			change := a.value - e.mean
			e.mean += change / float64(e.count)
			e.variance += (change*(a.value-e.mean) - e.variance) / float64(e.count)
			t.counts[a.site]++
		}
		for k, e := range entries {
			t.bySite[e.site] = append(t.bySite[e.site], &entries[k])
		}
		t.byFrame = append(t.byFrame, entries)
	}
	return t
}

// bin replaces the sites by the occupied cells of a grid that has about the given number.
func (t *table) bin(cells int) {
	low, _ := design.Bounds(t.design.Sites)
	size := [3]float64{t.design.Size.X, t.design.Size.Y, t.design.Size.Z}
	across := [3]float64{1, 1, 1}
	for across[0]*across[1]*across[2] < float64(cells) {
		widest := 0
		for axis := range size {
			if size[axis]/across[axis] > size[widest]/across[widest] {
				widest = axis
			}
		}
		across[widest]++
	}
	index, counts := map[[3]int]int32{}, []float64{}
	t.sites = nil
	for i, a := range t.members {
		var cell [3]int
		for axis, x := range [3]float64{a.X - low.X, a.Y - low.Y, a.Z - low.Z} {
			cell[axis] = int(math.Min(x/cmp.Or(size[axis], 1)*across[axis]+edge, across[axis]-1))
		}
		site, known := index[cell]
		if !known {
			site = int32(len(t.sites))
			index[cell], t.sites, counts = site, append(t.sites, form.Point{}), append(counts, 0)
		}
		counts[site]++
		c, n := &t.sites[site], counts[site]
		c.X, c.Y, c.Z, t.members[i].site = c.X+(a.X-c.X)/n, c.Y+(a.Y-c.Y)/n, c.Z+(a.Z-c.Z)/n, site
	}
}

// only returns the entries by frame of at most count sites, drawn at random.
func (t *table) only(count int) [][]entry {
	if count >= len(t.sites) {
		return t.byFrame
	}
	byFrame, random := make([][]entry, len(t.frames)), newSampler()
	for site, entries := range t.bySite {
		if random.below(len(t.sites)-site) < count {
			count--
			for _, e := range entries {
				byFrame[e.frame] = append(byFrame[e.frame], *e)
			}
		}
	}
	return byFrame
}
