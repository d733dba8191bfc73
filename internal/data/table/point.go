package table

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"
)

// Point is two coordinates that share a cell, each as the text of a number or an angle.
type Point struct {
	First, Second string
	IsOrdered     bool // whether the format says that x comes first
	IsProjected   bool // whether it names another system than longitude and latitude
}

// ParsePoint reads a point as WKT, hexadecimal WKB, GeoJSON or R's c(x, y) writes it, or a bare pair such as "(53.4, -6.2)".
func ParsePoint(cell string) (p Point, ok bool) {
	const shortest, longest = 6, 300
	if len(cell) < shortest || len(cell) > longest {
		return p, false
	}
	if system, rest, found := strings.Cut(cell, ";"); found && strings.HasPrefix(system, "SRID=") {
		p.IsProjected, cell = !NamesDegrees(wholeNumber(system[len("SRID="):])), rest
	}
	inside := cell
	switch word, _ := leadingWord(cell[:min(len(cell), len("multipoint"))]); {
	case word == "point", word == "pointz", word == "multipoint" && !strings.Contains(cell, ","), word == "c" && cell[1] == '(':
		_, inside, p.IsOrdered = strings.Cut(cell, "(")
	case cell[0] == '{' && strings.Contains(cell, "Point") && !strings.Contains(cell, "MultiPoint"):
		_, inside, _ = strings.Cut(cell, "coordinates")
		_, inside, _ = strings.Cut(inside, "[")
		inside, _, p.IsOrdered = strings.Cut(inside, "]")
	case strings.HasPrefix(cell, "0101000"):
		return binaryPoint(cell)
	}
	if !p.IsOrdered && !strings.ContainsAny(cell, ",; ") {
		return p, false
	}
	parts := strings.FieldsFunc(inside, func(r rune) bool { return strings.ContainsRune("()[],; ", r) })
	if len(parts) < 2 || len(parts) > 4 || !p.IsOrdered && len(parts) > 2 {
		return p, false
	}
	p.First, p.Second = parts[0], parts[1]
	fits := func(part string) bool {
		_, ok := parseNumber(part, '.')
		return ok && (p.IsOrdered || strings.Contains(part, ".")) || isAngle(part)
	}
	return p, fits(p.First) && fits(p.Second) && (p.IsOrdered || !isNumber(cell))
}

func isPoint(cell string) bool {
	_, ok := ParsePoint(cell)
	return ok
}

// NamesDegrees knows the block of EPSG codes that holds the geographic systems.
func NamesDegrees(code int) bool { return code >= 4000 && code < 5000 }

// binaryPoint reads the little-endian WKB that PostGIS exports, which may have the code of its system.
func binaryPoint(cell string) (p Point, ok bool) {
	raw := make([]byte, len(cell)/2)
	for i := range raw {
		b, err := strconv.ParseUint(cell[2*i:2*i+2], 16, 8)
		if raw[i] = byte(b); err != nil {
			return p, false
		}
	}
	if len(raw) == 25 && raw[4] == 0x20 {
		p.IsProjected = !NamesDegrees(int(binary.LittleEndian.Uint32(raw[5:])))
	} else if len(raw) != 21 {
		return p, false
	}
	number := func(at int) string {
		return strconv.FormatFloat(math.Float64frombits(binary.LittleEndian.Uint64(raw[at:])), 'g', -1, 64)
	}
	p.First, p.Second, p.IsOrdered = number(len(raw)-16), number(len(raw)-8), true
	return p, true
}

// HoldsShapes reports whether a column has lines or polygons, in WKT or GeoJSON.
func (t *Table) HoldsShapes(column int) bool { return t.Mostly(column, isShape) }

func isShape(cell string) bool {
	if start := cell[:min(len(cell), 60)]; strings.ContainsAny(start, "({") {
		start = strings.ToLower(start)
		return strings.Contains(start, "polygon") || strings.Contains(start, "linestring")
	}
	return false
}
