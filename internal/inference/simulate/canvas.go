package simulate

import (
	"math"
	"math/bits"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"
)

// canvas sums plane waves over a raster by a nonuniform fast Fourier transform: each
// wave is smeared over a few cells of a grid of frequencies, the grid is transformed,
// and the smearing is divided out. The kernel is that of Barnett, Magland and af
// Klinteberg (2019). The error is about a thousandth of the sum's standard deviation.
type canvas struct {
	across, up axis
	// One column of up.cells + taps for each frequency across, from −taps/2 cells to
	// half a turn and taps/2 cells more. A cosine has no need of the other half.
	grid []complex128
}

// axis is one direction of a canvas.
type axis struct{ pixels, cells int }

const (
	taps    = 6    // cells that a wave covers in each direction
	offsets = 2048 // tabulated positions of a wave within a cell
)

func newAxis(pixels int) axis {
	least := max(4*taps, (4*pixels+2)/3)
	cells := 1 << bits.Len(uint(least-1))
	if 3*cells/4 >= least {
		cells = 3 * cells / 4
	}
	return axis{pixels, cells}
}

func newCanvas(width, height int) *canvas {
	c := &canvas{across: newAxis(width), up: newAxis(height)}
	c.grid = make([]complex128, (c.across.cells/2+taps)*(c.up.cells+taps))
	return c
}

// smear is the kernel, at a distance in cells.
func smear(distance float64) float64 {
	x := 2 * distance / taps
	return math.Exp(1.9 * taps * (math.Sqrt(max(0, 1-x*x)) - 1))
}

var smearTable = sync.OnceValue(func() *[offsets][taps]float64 {
	table := new([offsets][taps]float64)
	for i := range table {
		for k := range taps {
			table[i][k] = smear(float64(k-lead) - (float64(i)+0.5)/offsets)
		}
	}
	return table
})

// lead is the number of cells that a wave covers before its own.
const lead = taps/2 - 1

// add adds amplitude·cos 2π(phase + i·across + j·up) to each pixel (i, j).
func (c *canvas) add(amplitude, phase, across, up float64) {
	if across -= math.Floor(across); across > 0.5 {
		phase, across, up = -phase, 1-across, -up
	}
	up -= math.Floor(up)
	phase += across*float64(c.across.pixels/2) + up*float64(c.up.pixels/2)
	re, im := amplitude*cosTurns(phase), amplitude*cosTurns(phase-0.25)

	x, y := int(across*float64(c.across.cells*offsets)), int(up*float64(c.up.cells*offsets))
	table, stride := smearTable(), c.up.cells+taps
	wy, start := &table[y%offsets], x/offsets*stride+y/offsets
	for k, wx := range &table[x%offsets] {
		cells := (*[taps]complex128)(c.grid[start+k*stride:])
		a, b := wx*re, wx*im
		for l, w := range wy {
			cells[l] += complex(a*w, b*w)
		}
	}
}

// sum returns the pixels, row by row. It uses up the canvas.
func (c *canvas) sum() []float64 {
	stride := c.up.cells + taps
	vertical := c.up.transform()
	for start := 0; start < len(c.grid); start += stride {
		column := c.grid[start : start+stride]
		vertical(column, column)
	}
	width, horizontal := c.across.pixels, c.across.transform()
	values := make([]float64, width*c.up.pixels)
	cells, row := make([]complex128, len(c.grid)/stride), make([]complex128, width)
	for j := range c.up.pixels {
		for k := range cells {
			cells[k] = c.grid[k*stride+j]
		}
		horizontal(row, cells)
		for i, v := range row {
			values[j*width+i] = real(v)
		}
	}
	return values
}

// transform returns the function that turns a line of cells, the first of which has the
// frequency −lead, into a line of pixels. The two may overlap.
func (a axis) transform() func(pixels, cells []complex128) {
	fft, line, gain := fourier.NewCmplxFFT(a.cells), make([]complex128, a.cells), a.gains()
	return func(pixels, cells []complex128) {
		clear(line)
		k := a.cells - lead
		for _, v := range cells {
			line[k] += v
			if k++; k == a.cells {
				k = 0
			}
		}
		fft.Sequence(line, line)
		k = (a.cells - a.pixels/2) % a.cells
		for i, g := range gain {
			pixels[i] = complex(g*real(line[k]), g*imag(line[k]))
			if k++; k == a.cells {
				k = 0
			}
		}
	}
}

// gains returns the reciprocal of the kernel's Fourier transform at each pixel.
func (a axis) gains() []float64 {
	const perCell = 4
	gain := make([]float64, a.pixels)
	for k := range perCell * taps / 2 {
		distance := (float64(k) + 0.5) / perCell
		weight := 2 * smear(distance) / perCell
		for i := range gain {
			gain[i] += weight * cosTurns(distance*float64(i-a.pixels/2)/float64(a.cells))
		}
	}
	for i, g := range gain {
		gain[i] = 1 / g
	}
	return gain
}

// cosTurns returns cos 2πx to 6e-8, for |x| below 2⁵¹, from the Taylor series of a sine.
func cosTurns(x float64) float64 {
	const rounder = 3 << 51
	a := 2 * math.Pi * (0.25 - math.Abs(x-(x+rounder-rounder)))
	q := a * a
	return a * (1 + q*(-1.0/6+q*(1.0/120+q*(-1.0/5040+q*(1.0/362880-q*(1.0/39916800))))))
}
