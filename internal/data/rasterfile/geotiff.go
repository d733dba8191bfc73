package rasterfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/version"
	"github.com/driftfield/driftfield/internal/data/cf"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/data/raster"
)

// The keys of GeoTIFF, and some of their values.
const (
	keyModel, keyRasterType, keyGeographic, keyProjected, keyLengthUnit = 1024, 1025, 2048, 3072, 3076
	modelProjected, modelGeographic, pixelIsArea, pixelIsPoint          = 1, 2, 1, 2
	epsgWGS84, epsgMetre, userDefined                                   = 4326, 9001, 32767
)

// stepOf returns the spacing of an axis, 0 for a single cell, and NaN if it is uneven.
func stepOf(axis []float64) float64 {
	step := (axis[len(axis)-1] - axis[0]) / float64(max(len(axis)-1, 1))
	for i, v := range axis {
		if math.Abs(v-axis[0]-float64(i)*step) > 1e-3*step {
			return math.NaN()
		}
	}
	return step
}

// writeGeoTIFF has a band for each time of the first layer, then for each of the second, and so on.
func writeGeoTIFF(r raster.Raster) ([]byte, error) {
	dx, dy := stepOf(r.X), stepOf(r.Y)
	dx, dy = cmp.Or(dx, dy, 1), cmp.Or(dy, dx, 1)
	columns, rows, bands := len(r.X), len(r.Y), len(r.Layers)*len(r.T)
	switch {
	case math.IsNaN(dx + dy):
		return nil, fault.BadOption.Errorf("a GeoTIFF needs evenly spaced x and y: write this raster as NetCDF")
	case bands > math.MaxUint16:
		return nil, fault.TooLarge.Errorf("the layers and times make %d bands, and a GeoTIFF holds 65,535: write them as NetCDF", bands)
	}
	w := newTIFFWriter()
	var offsets []int
	for _, layer := range r.Layers {
		for image := range slices.Chunk(layer.Values, columns*rows) {
			offsets = append(offsets, len(w.file))
			for j := rows - 1; j >= 0; j-- {
				w.file = appendDoubles(w.file, image[j*columns:][:columns]...)
			}
		}
	}
	each := func(value int) []int { return slices.Repeat([]int{value}, bands) }
	w.wholes(tagWidth, typeLong, columns)
	w.wholes(tagHeight, typeLong, rows)
	w.wholes(tagBits, typeShort, each(64)...)
	w.wholes(tagCompression, typeShort, 1)
	w.wholes(tagPhotometric, typeShort, 1)
	w.wholes(tagStripOffsets, typeLong, offsets...)
	w.wholes(tagBands, typeShort, bands)
	w.wholes(tagStripRows, typeLong, rows)
	w.wholes(tagStripSizes, typeLong, each(8*columns*rows)...)
	if w.wholes(tagPlanar, typeShort, min(bands, 2)); bands > 1 {
		w.wholes(tagExtraBands, typeShort, each(0)[1:]...)
	}
	w.wholes(tagSampleFormat, typeShort, each(formatFloat)...)
	w.add(tagPixelScale, typeDouble, appendDoubles(nil, dx, dy, 0))
	w.add(tagTiePoint, typeDouble, appendDoubles(nil, 0, 0, 0, r.X[0]-dx/2, r.Y[rows-1]+dy/2, 0))
	keys := func(model, key, code int) {
		w.wholes(tagGeoKeys, typeShort, 1, 1, 0, 3, keyModel, 0, 1, model, keyRasterType, 0, 1, pixelIsArea, key, 0, 1, code)
	}
	if r.InDegrees() {
		keys(modelGeographic, keyGeographic, epsgWGS84)
	} else if r.EPSG != 0 {
		keys(modelProjected, keyProjected, r.EPSG)
	}
	w.add(tagMetadata, typeText, []byte(metadata(r)+"\x00"))
	w.add(tagNoData, typeText, []byte("nan\x00"))
	return w.finish(), nil
}

// metadata names the bands and their units, in the form that GDAL reads. GDAL unescapes the text twice.
func metadata(r raster.Raster) string {
	escape := strings.NewReplacer("&", "&amp;amp;", "<", "&amp;lt;", ">", "&amp;gt;", "\x00", "")
	var xml strings.Builder
	item := func(name, attributes, text string) {
		if text != "" {
			fmt.Fprintf(&xml, "<Item name=\"%s\"%s>%s</Item>\n", name, attributes, escape.Replace(text))
		}
	}
	item("title", "", r.Title)
	item("source", "", "Driftfield "+version.Number)
	item("length_unit", "", r.Units.Length)
	item("comment", "", comment(r))
	for i, layer := range r.Layers {
		for k, t := range r.T {
			band := fmt.Sprintf(` sample="%d"`, i*len(r.T)+k)
			item("DESCRIPTION", band+` role="description"`, layer.Name+" "+timeText(r, t))
			item("UNITTYPE", band+` role="unittype"`, layer.Unit)
			item("long_name", band, layer.Title)
			item("time", band, timeText(r, t))
		}
	}
	return "<GDALMetadata>\n" + xml.String() + "</GDALMetadata>"
}

// about returns what GDAL noted of a band in some role, such as "scale".
func (t *tiff) about(band int, role string) string {
	_, rest, _ := strings.Cut(t.text(tagMetadata), fmt.Sprintf(`sample="%d" role="%s">`, band, role))
	text, _, _ := strings.Cut(rest, "<")
	return text
}

func (t *tiff) geoKey(key float64) int {
	for entry := range slices.Chunk(t.numbers(tagGeoKeys), 4) {
		if len(entry) == 4 && entry[0] == key && entry[1] == 0 {
			return int(entry[3])
		}
	}
	return 0
}

// line is the pixels that are read along one axis.
type line struct {
	first, step float64 // the centre of pixel 0, and the way to the next
	pixels      []int
}

func (t *tiff) lines() (x, y line, err error) {
	scale, tie, m := t.numbers(tagPixelScale), t.numbers(tagTiePoint), t.numbers(tagTransformation)
	switch {
	case len(scale) >= 2 && len(tie) >= 6:
		x, y = line{first: tie[3] - tie[0]*scale[0], step: scale[0]}, line{first: tie[4] + tie[1]*scale[1], step: -scale[1]}
	case len(m) == 16 && m[1] == 0 && m[4] == 0:
		x, y = line{first: m[3], step: m[0]}, line{first: m[7], step: m[5]}
	case len(m)+len(tie) > 0:
		return x, y, unsupportedTIFF("is rotated or warped")
	default:
		return x, y, fault.BadFile.Errorf("this TIFF is a plain picture, which does not say where it lies: give a GeoTIFF")
	}
	if t.geoKey(keyRasterType) != pixelIsPoint {
		x.first, y.first = x.first+x.step/2, y.first+y.step/2
	}
	return x, y, nil
}

// centres orders the pixels by their coordinates, and returns those.
func (l line) centres() (centres []float64) {
	if l.step < 0 {
		slices.Reverse(l.pixels)
	}
	for _, pixel := range l.pixels {
		centre := l.first + float64(pixel)*l.step
		if l.step > 0 && pixel < l.pixels[0] {
			centre += 360 // past the seam of a global grid
		}
		centres = append(centres, centre)
	}
	return centres
}

// choose keeps the pixels within the bounds, at the stride that is given or else the least that leaves few enough.
func (t *tiff) choose(x, y *line, degrees bool, o Options) (stride int, err error) {
	const longest = 1 << 22
	if t.whole(tagWidth, 0) > longest || t.whole(tagHeight, 0) > longest {
		return 0, errTooManyCells
	}
	b := o.Bounds
	for i := range t.whole(tagWidth, 0) {
		v := x.first + float64(i)*x.step
		if b == nil || v >= b[0] && v <= b[2] || degrees && geo.Eastward(b[0], v) <= geo.Eastward(b[0], b[2]) {
			x.pixels = append(x.pixels, i)
		}
	}
	if degrees && x.step > 0 {
		x.pixels = cf.FromTheGap(x.pixels)
	}
	for j := range t.whole(tagHeight, 0) {
		if v := y.first + float64(j)*y.step; b == nil || v >= b[1] && v <= b[3] {
			y.pixels = append(y.pixels, j)
		}
	}
	if len(x.pixels) == 0 || len(y.pixels) == 0 {
		return 0, fault.TooFewData.Errorf("no cell of the raster lies within the bounds: its first is at (%.7g, %.7g)", x.first, y.first)
	}
	for stride = max(o.Stride, 1); ((len(x.pixels)-1)/stride+1)*((len(y.pixels)-1)/stride+1) > mostCells; stride++ {
		if o.Stride > 0 {
			return 0, errTooManyCells
		}
	}
	for _, l := range []*line{x, y} {
		all := l.pixels
		l.pixels = nil
		for run := range slices.Chunk(all, stride) {
			l.pixels = append(l.pixels, run[0])
		}
	}
	return stride, nil
}

func readGeoTIFF(file []byte, o Options) (r raster.Raster, stride int, err error) {
	t, err := openTIFF(file)
	if err != nil {
		return r, 0, err
	}
	band, _ := strconv.Atoi(cmp.Or(o.Value, "1"))
	switch bands := t.whole(tagBands, 1); {
	case band < 1 || band > bands || o.Value == "" && bands > 1:
		return r, 0, fault.BadOption.Optionf("value", "must be the number of a band of the GeoTIFF, from 1 to %d", bands)
	case o.Dates != nil:
		return r, 0, errNoDates
	case o.Select != nil:
		return r, 0, fault.BadOption.Optionf("select", "is for NetCDF. In a GeoTIFF, value is the number of the band")
	}
	switch code := t.geoKey(keyProjected); {
	case t.geoKey(keyModel) == modelGeographic:
		r.Units.Length = "degree"
	case code != 0 && code != userDefined:
		r.EPSG = code
	}
	if _, isUTM := geo.ByEPSG(r.EPSG); isUTM || !r.InDegrees() && t.geoKey(keyLengthUnit) == epsgMetre {
		r.Units.Length = "m"
	}
	b, err := t.blocksOf(band - 1)
	x, y, refusal := t.lines()
	if err = cmp.Or(err, refusal); err == nil {
		stride, err = t.choose(&x, &y, r.InDegrees(), o)
	}
	if err != nil {
		return r, 0, err
	}
	r.X, r.Y, r.T = x.centres(), y.centres(), []float64{0}
	layer := raster.Layer{Name: "band_" + strconv.Itoa(band), Title: t.about(band-1, "description"), Unit: t.about(band-1, "unittype")}
	if layer.Values, err = b.values(x.pixels, y.pixels); err != nil {
		return r, 0, err
	}
	t.unscale(band-1, layer.Values)
	if r.Layers = []raster.Layer{layer}; r.Validate("") != nil {
		return r, 0, damagedTIFF("its cells have no size")
	}
	return r, stride, nil
}

// values unpacks each block that holds a wanted pixel once.
func (b blocks) values(columns, rows []int) ([]float64, error) {
	values := slices.Repeat([]float64{math.NaN()}, len(columns)*len(rows))
	runs := func(pixels []int, size int, visit func(from, to int)) {
		for from, to := 0, 0; from < len(pixels); from = to {
			for to < len(pixels) && pixels[to]/size == pixels[from]/size {
				to++
			}
			visit(from, to)
		}
	}
	// Deflate and LZW cannot shrink anything further than this, so blocks that unpack to more share their bytes.
	allowance := 4096 * len(b.file)
	var failure error
	runs(rows, b.height, func(top, bottom int) {
		runs(columns, b.width, func(left, right int) {
			var plain []byte
			if failure == nil {
				plain, failure = b.unpack(rows[top]/b.height*b.across+columns[left]/b.width, max(rows[top], rows[bottom-1])%b.height+1)
			}
			if allowance -= len(plain); allowance < 0 {
				failure = damagedTIFF("its blocks overlap")
			}
			for j := top; j < bottom && plain != nil; j++ {
				for i := left; i < right; i++ {
					values[j*len(columns)+i] = b.sample(plain, columns[i]%b.width, rows[j]%b.height)
				}
			}
		})
	})
	return values, failure
}

// unscale applies GDAL's code for no value, and its scale and offset.
func (t *tiff) unscale(band int, values []float64) {
	parsed := func(text string, absent float64) float64 {
		if v, err := strconv.ParseFloat(text, 64); err == nil {
			return v
		}
		return absent
	}
	none, scale, offset := parsed(t.text(tagNoData), math.NaN()), parsed(t.about(band, "scale"), 1), parsed(t.about(band, "offset"), 0)
	for i, v := range values {
		if values[i] = v*scale + offset; float32(v) == float32(none) || math.IsInf(values[i], 0) {
			values[i] = math.NaN()
		}
	}
}
