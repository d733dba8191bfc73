package rasterfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/image/tiff/lzw"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// The tags of TIFF 6, GeoTIFF 1.1 and GDAL that are read or written.
const (
	tagWidth, tagHeight, tagBits, tagCompression, tagPhotometric = 256, 257, 258, 259, 262
	tagStripOffsets, tagBands, tagStripRows, tagStripSizes       = 273, 277, 278, 279
	tagPlanar, tagPredictor, tagExtraBands, tagSampleFormat      = 284, 317, 338, 339
	tagTileWidth, tagTileHeight, tagTileOffsets, tagTileSizes    = 322, 323, 324, 325
	tagPixelScale, tagTiePoint, tagTransformation, tagGeoKeys    = 33550, 33922, 34264, 34735
	tagMetadata, tagNoData                                       = 42112, 42113
)

// The types of a tag's values, and the formats of a sample.
const (
	typeText, typeShort, typeLong, typeDouble, typeLong8 = 2, 3, 4, 12, 16
	formatSigned, formatFloat                            = 2, 3
)

var typeSizes = map[int]int{typeText: 1, typeShort: 2, typeLong: 4, typeDouble: 8, typeLong8: 8}

func isTIFF(file []byte) bool {
	return len(file) >= 16 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(file[:4]))
}

func damagedTIFF(cause string) error {
	return fault.BadFile.Errorf("the GeoTIFF is damaged or incomplete (%s): download or save it again", cause)
}

func unsupportedTIFF(what string) error {
	return fault.Unsupported.Errorf("the GeoTIFF %s: convert it with `gdalwarp -ot Float32 -co COMPRESS=DEFLATE -co TILED=YES in.tif out.tif`", what)
}

// tiff is the first image of a file.
type tiff struct {
	file      []byte
	bigEndian bool
	tags      map[int]tag
}

type tag struct {
	kind   int
	stored []byte
}

// part returns some bytes of the file, or nil if they lie outside it.
func (t *tiff) part(start, size float64) []byte {
	if !(start >= 0 && size >= 0 && start+size <= float64(len(t.file))) {
		return nil
	}
	return t.file[int(start):][:int(size)]
}

func (t *tiff) unsigned(stored []byte) (n uint64) {
	for i := range stored {
		if !t.bigEndian {
			i = len(stored) - 1 - i
		}
		n = n<<8 | uint64(stored[i])
	}
	return n
}

func openTIFF(file []byte) (*tiff, error) {
	t := &tiff{file: file, bigEndian: file[0] == 'M', tags: map[int]tag{}}
	whole := func(stored []byte) float64 { return float64(t.unsigned(stored)) }
	word, countSize := 4, 2.0
	if file[2] == '+' || file[3] == '+' { // BigTIFF
		word, countSize = 8, 8
	}
	start, entrySize := whole(file[word:2*word]), 4+2*word
	entries := t.part(start+countSize, whole(t.part(start, countSize))*float64(entrySize))
	if len(entries) == 0 {
		return nil, damagedTIFF("it has no directory")
	}
	for entry := range slices.Chunk(entries, entrySize) {
		kind, value := int(whole(entry[2:4])), entry[4+word:]
		if size := whole(entry[4:4+word]) * float64(typeSizes[kind]); size <= float64(word) {
			value = value[:int(size)]
		} else if value = t.part(whole(value), size); value == nil {
			return nil, damagedTIFF("a tag lies outside it")
		}
		t.tags[int(whole(entry[:2]))] = tag{kind, value}
	}
	return t, nil
}

func (t *tiff) numbers(id int) (numbers []float64) {
	found := t.tags[id]
	for stored := range slices.Chunk(found.stored, max(typeSizes[found.kind], 1)) {
		if n := t.unsigned(stored); found.kind == typeDouble {
			numbers = append(numbers, math.Float64frombits(n))
		} else {
			numbers = append(numbers, float64(n))
		}
	}
	return numbers
}

// whole returns a tag's first number, as one from 0 to 2³⁰.
func (t *tiff) whole(id, absent int) int {
	if numbers := t.numbers(id); len(numbers) > 0 && numbers[0] >= 0 {
		return int(min(numbers[0], 1<<30))
	}
	return absent
}

func (t *tiff) text(id int) string { return strings.Trim(string(t.tags[id].stored), "\x00 ") }

// blocks is how one band is cut into strips or tiles.
type blocks struct {
	*tiff
	width, height, across int
	offsets, sizes        []float64
	size, format          int // of a sample
	interleaved, within   int // how many bands share a block, and which of them is wanted
}

func (t *tiff) blocksOf(band int) (b blocks, err error) {
	columns, rows, bits := t.whole(tagWidth, 0), t.whole(tagHeight, 0), t.whole(tagBits, 1)
	b = blocks{tiff: t, width: t.whole(tagTileWidth, columns), height: t.whole(tagTileHeight, min(t.whole(tagStripRows, rows), rows)),
		offsets: append(t.numbers(tagTileOffsets), t.numbers(tagStripOffsets)...), sizes: append(t.numbers(tagTileSizes), t.numbers(tagStripSizes)...),
		size: bits / 8, format: t.whole(tagSampleFormat, 1), interleaved: t.whole(tagBands, 1), within: band}
	if min(columns, rows, b.width, b.height, b.interleaved) == 0 {
		return b, damagedTIFF("it has no size")
	}
	b.across = (columns-1)/b.width + 1
	count, skipped := float64(b.across)*float64((rows-1)/b.height+1), 0.0
	if t.whole(tagPlanar, 1) == 2 {
		b.interleaved, b.within, skipped = 1, 0, count*float64(band)
	}
	switch {
	case skipped+count > float64(min(len(b.offsets), len(b.sizes))):
		return b, damagedTIFF("it lists too few blocks for its size")
	case !slices.Contains([]int{8, 16, 32, 64}, bits) || b.format > formatFloat || b.format == formatFloat && bits < 32:
		return b, unsupportedTIFF("has an unusual type of number")
	case float64(b.width)*float64(b.height)*float64(b.size*b.interleaved) > 200<<20:
		return b, unsupportedTIFF("is stored in pieces of over 200 MB")
	}
	b.offsets, b.sizes = b.offsets[int(skipped):], b.sizes[int(skipped):]
	return b, nil
}

// unpack returns the first rows of a block, and nil for one that was never written.
func (b blocks) unpack(block, rows int) ([]byte, error) {
	stored := b.part(b.offsets[block], b.sizes[block])
	if b.sizes[block] == 0 {
		return nil, nil
	}
	var source io.Reader = bytes.NewReader(stored)
	var err error
	switch b.whole(tagCompression, 1) {
	case 1:
	case 5:
		source = lzw.NewReader(source, lzw.MSB, 8)
	case 8, 32946:
		source, err = zlib.NewReader(source)
	default:
		return nil, unsupportedTIFF("is compressed by a method other than LZW and Deflate")
	}
	rowSize := b.width * b.interleaved * b.size
	var plain []byte
	if err == nil {
		plain, err = io.ReadAll(io.LimitReader(source, int64(rows*rowSize)))
	}
	if err != nil || len(plain) < rows*rowSize {
		return nil, damagedTIFF("a block is cut short")
	}
	predictor := b.whole(tagPredictor, 1)
	for row := range slices.Chunk(plain, rowSize) {
		b.undoPredictor(predictor, row)
	}
	return plain, nil
}

// undoPredictor adds up a row of differences: between samples (2), or between their bytes, sorted by weight (3).
func (b blocks) undoPredictor(predictor int, row []byte) {
	weighing := func(rank int) int { // the position in a sample of its byte of this rank, from the lightest
		if b.bigEndian {
			return b.size - 1 - rank
		}
		return rank
	}
	switch pixel := b.interleaved * b.size; predictor {
	case 2:
		for at := pixel; at < len(row); at += b.size {
			sum := b.unsigned(row[at:][:b.size]) + b.unsigned(row[at-pixel:][:b.size])
			for rank := range b.size {
				row[at+weighing(rank)] = byte(sum >> (8 * rank))
			}
		}
	case 3:
		for at := b.interleaved; at < len(row); at++ {
			row[at] += row[at-b.interleaved]
		}
		samples := len(row) / b.size
		for at, value := range slices.Clone(row) {
			row[at%samples*b.size+weighing(b.size-1-at/samples)] = value
		}
	}
}

// sample returns a value of an unpacked block.
func (b blocks) sample(plain []byte, column, row int) float64 {
	n := b.unsigned(plain[((row*b.width+column)*b.interleaved+b.within)*b.size:][:b.size])
	switch spare := 64 - 8*b.size; {
	case b.format == formatSigned:
		return float64(int64(n<<spare) >> spare)
	case b.format != formatFloat:
		return float64(n)
	case b.size == 4:
		return float64(math.Float32frombits(uint32(n)))
	}
	return math.Float64frombits(n)
}

// tiffWriter gathers the tags of a little-endian file, which must come in ascending order.
type tiffWriter struct{ file, directory []byte }

var little = binary.LittleEndian

func newTIFFWriter() *tiffWriter { return &tiffWriter{file: []byte("II*\x00\x00\x00\x00\x00")} }

func (w *tiffWriter) add(id, kind int, stored []byte) {
	w.directory = little.AppendUint32(little.AppendUint16(little.AppendUint16(w.directory, uint16(id)), uint16(kind)), uint32(len(stored)/typeSizes[kind]))
	if len(stored) <= 4 {
		w.directory = append(w.directory, append(stored, 0, 0, 0, 0)[:4]...)
		return
	}
	w.directory = little.AppendUint32(w.directory, uint32(len(w.file)))
	w.file = append(append(w.file, stored...), make([]byte, len(stored)%2)...)
}

func (w *tiffWriter) wholes(id, kind int, values ...int) {
	var stored []byte
	for _, v := range values {
		stored = append(stored, little.AppendUint32(nil, uint32(v))[:typeSizes[kind]]...)
	}
	w.add(id, kind, stored)
}

func appendDoubles(stored []byte, values ...float64) []byte {
	for _, v := range values {
		stored = little.AppendUint64(stored, math.Float64bits(v))
	}
	return stored
}

func (w *tiffWriter) finish() []byte {
	little.PutUint32(w.file[4:], uint32(len(w.file)))
	return little.AppendUint32(append(little.AppendUint16(w.file, uint16(len(w.directory)/12)), w.directory...), 0)
}
