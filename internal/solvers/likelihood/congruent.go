package likelihood

import (
	"cmp"
	"encoding/binary"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// pattern is a block, and the members of others that have its covariance matrix and its responses.
type pattern struct {
	neighbors.Block
	others [][]int32
}

// symmetry says which moves of a block leave its covariance matrix as it is.
type symmetry int

const (
	noSymmetry symmetry = iota
	inTime
	inSpaceAndTime
)

func symmetryOf(model *covariance.Model) symmetry {
	if !model.IsTimeInvariant() {
		return noSymmetry
	}
	if _, err := model.Stationary(); err != nil {
		return inTime
	}
	return inSpaceAndTime
}

// areTiles reports whether the blocks of a plan have several responses each, which all come last.
func areTiles(blocks []neighbors.Block) bool {
	responses := 0
	for _, b := range blocks[1:] { // the first of any plan may be taken jointly
		if responses += len(b.Responses); int(b.Responses[0])+len(b.Responses) != len(b.Members) {
			return false
		}
	}
	return responses >= len(blocks)
}

// patterns gathers the tiles that a symmetry makes congruent. Blocks with censored readings share
// nothing unless their data are the same too, as in a dry region, and then one is weighted for all.
func (d *Data) patterns(blocks []neighbors.Block, moves symmetry) (all []pattern) {
	// mostOthers divides a large grid among workers. A factor costs as much as a few hundred of them.
	const mostOthers = 2048
	var nodes [][3]int // of each site, if blocks may move in space
	if moves == inSpaceAndTime {
		if grid := d.Grid(); grid != nil {
			for _, site := range d.Sites {
				nodes = append(nodes, grid.Node(site))
			}
		}
	}
	index := map[string]int{}
	var key []byte
	for _, b := range blocks {
		censored := d.censoredAmong(b.Members)
		if moves == noSymmetry || censored > 0 && censored < len(b.Members) {
			all = append(all, pattern{Block: b})
			continue
		}
		key = appendFloat(binary.AppendVarint(binary.AppendVarint(key[:0], int64(len(b.Responses))), int64(censored)), b.Weight)
		first := b.Members[0]
		for _, row := range b.Members {
			if key = binary.AppendVarint(key, int64(d.Tick[row]-d.Tick[first])); nodes == nil {
				key = binary.AppendVarint(key, int64(d.SiteOf[row]))
			}
			for axis := 0; nodes != nil && axis < d.Dim; axis++ {
				key = binary.AppendVarint(key, int64(nodes[d.SiteOf[row]][axis]-nodes[d.SiteOf[first]][axis]))
			}
			for c := 0; censored > 0 && c < len(d.Columns); c++ {
				key = appendFloat(key, d.Columns[c][row])
			}
		}
		switch i, met := index[string(key)]; {
		case !met || len(all[i].others) == mostOthers:
			index[string(key)], all = len(all), append(all, pattern{Block: b})
		case censored > 0:
			all[i].Weight = cmp.Or(all[i].Weight, 1) + cmp.Or(b.Weight, 1)
		default:
			all[i].others = append(all[i].others, b.Members)
		}
	}
	return all
}

// cost is roughly the nanoseconds that a pattern takes.
func (d *Data) cost(p pattern) float64 {
	n, c := float64(len(p.Members)), float64(d.censoredAmong(p.Members))
	return n*n*(6+n/25) + c*(n*n/2+c*(100+c)) + float64(len(p.others)*len(d.Columns))*n*(2+float64(len(p.Responses))/4)
}

// sharing is a solver's storage for the other blocks of a pattern.
type sharing struct {
	filter, cross      linalg.Matrix
	readings, whitened []linalg.Matrix // a row for each of some blocks; one for each column, and then one for a contrast
}

// addOthers adds the other blocks of the pattern whose factor the solver holds, by products with all of them at once.
func (s *solver) addOthers(p pattern, sums *Sums) {
	const batch = 32
	h, columns, weight := &s.sharing, s.data.Columns, cmp.Or(p.Weight, 1)
	n, count := len(p.Members), weight*float64(len(p.others))
	s.beginOthers(len(p.Responses), count, sums)
	if len(h.readings) != len(columns)+1 {
		h.readings, h.whitened = make([]linalg.Matrix, len(columns)+1), make([]linalg.Matrix, len(columns)+1)
	}
	for from := 0; from < len(p.others); from += batch {
		blocks := p.others[from:min(from+batch, len(p.others))]
		for c, column := range columns {
			y, e := &h.readings[c], &h.whitened[c]
			y.Reset(len(blocks), n)
			e.Reset(len(blocks), len(p.Responses))
			for k, members := range blocks {
				out := y.Row(k)[:len(members)]
				for i, row := range members {
					out[i] = column[row]
				}
			}
			linalg.SubMul(e, y, &h.filter)
			for other := range c + 1 {
				product := weight * floats.Dot(e.Data, h.whitened[other].Data)
				if sums.Gram[c*len(columns)+other] += product; other < c {
					sums.Gram[other*len(columns)+c] += product
				}
			}
		}
		for _, contrast := range s.contrasts {
			y, e := &h.readings[len(columns)], &h.whitened[len(columns)]
			y.Reset(len(blocks), n)
			e.Reset(len(blocks), len(p.Responses))
			for c, share := range contrast {
				floats.AddScaled(y.Data, share, h.readings[c].Data)
				floats.AddScaled(e.Data, weight*share, h.whitened[c].Data)
			}
			linalg.SubMulT(&h.cross, y, e)
		}
	}
	if s.contrasts != nil {
		s.pullOthers(count)
	}
}

// beginOthers adds the log-determinants of count more blocks like the factor's, whose last few members are the responses.
// It sets the filter: the last columns of U⁻¹, which turn a block's readings into its responses' whitened errors.
func (s *solver) beginOthers(responses int, count float64, sums *Sums) {
	h, n := &s.sharing, s.factor.Rows
	h.filter.Reset(n, responses)
	h.cross.Reset(n, responses)
	for k := range responses {
		i := n - responses + k
		h.filter.Set(i, k, 1)
		sums.LogDet += 2 * count * math.Log(s.factor.At(i, i))
	}
	linalg.BackSolve(&s.factor, &h.filter)
}

// pullOthers adds the adjoint of those blocks, given cross = Σ yyᵀ·filter over their residuals y. With
// E = Σ eeᵀ over their whitened residuals, it is Σ_i b_i·c_iᵀ, symmetrised, for the filter's
// columns b_i and U·c_i = (−2E_0i, …, −2E_(i−1)i, count − E_ii, 0, …).
func (s *solver) pullOthers(count float64) {
	filter, cross := &s.sharing.filter, &s.sharing.cross
	n, responses := filter.Rows, filter.Cols
	linalg.ForwardSolve(&s.factor, cross)
	for k := range responses {
		i := n - responses + k
		cross.Set(i, k, (cross.At(i, k)-count)/2)
		for j := i + 1; j < n; j++ {
			cross.Set(j, k, 0)
		}
	}
	linalg.BackSolve(&s.factor, cross) // now −c/2
	linalg.SubMulUpper(&s.adjoint, filter, cross.Transpose())
	linalg.SubMulUpper(&s.adjoint, cross, filter.Transpose())
}
