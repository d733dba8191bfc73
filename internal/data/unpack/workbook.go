package unpack

import (
	"math"
	"path"
	"strconv"
	"strings"
	"time"
	"unsafe"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/table"
)

// workbook is what the cells of an .xlsx file refer to.
type workbook struct {
	strings  []string
	styles   []style
	from1904 bool
	room     int // the bytes of CSV that may still be written
}

// style is what a cell's format says about its number.
type style int

const (
	plainNumber style = iota
	date
	timeOfDay
)

func (a archive) xml(name string) (string, error) {
	text, err := contents(a[strings.ToLower(name)])
	return unsafe.String(unsafe.SliceData(text), len(text)), err
}

// readWorkbook turns each sheet that is not hidden into CSV, with a line for each row.
func readWorkbook(files archive) (sheets []Sheet, err error) {
	var parts [4]string
	for i, name := range []string{"workbook.xml", "_rels/workbook.xml.rels", "sharedStrings.xml", "styles.xml"} {
		if parts[i], err = files.xml("xl/" + name); err != nil {
			return nil, err
		}
	}
	paths := sheetPaths(parts[1])
	book := workbook{strings: sharedStrings(parts[2]), styles: cellStyles(parts[3]), room: table.MaxBytes}
	for t := range tags(parts[0]) {
		if t.name == "workbookPr" {
			book.from1904, _ = strconv.ParseBool(t.get("date1904"))
		}
		if t.name != "sheet" || strings.HasSuffix(strings.ToLower(t.get("state")), "hidden") {
			continue
		}
		name := strings.ToLower(paths[t.get("id")])
		xml, err := files.xml(name)
		delete(files, name) // so that no part is unpacked twice
		if err != nil {
			return nil, err
		}
		text, err := book.csv(xml)
		if err != nil {
			return nil, err
		}
		if len(text) > 0 {
			sheets = append(sheets, Sheet{t.get("name"), text})
		}
	}
	if len(sheets) == 0 {
		return nil, fault.BadFile.Errorf("the workbook is empty: a sheet needs a header and a row for each observation")
	}
	return sheets, nil
}

func sheetPaths(relationships string) map[string]string {
	paths := map[string]string{}
	for t := range tags(relationships) {
		target, absolute := strings.CutPrefix(t.get("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		paths[t.get("Id")] = target
	}
	return paths
}

// richText joins the runs of a string, without their phonetic readings.
type richText struct {
	strings.Builder
	phonetic bool
}

func (r *richText) add(t tag) {
	switch t.name {
	case "rPh", "/rPh":
		r.phonetic = t.name == "rPh"
	case "t":
		if !r.phonetic {
			r.WriteString(unescape(t.text))
		}
	}
}

func sharedStrings(xml string) (all []string) {
	var text richText
	for t := range tags(xml) {
		if text.add(t); t.name == "/si" {
			all, text = append(all, text.String()), richText{}
		}
	}
	return all
}

func cellStyles(xml string) (styles []style) {
	custom, listing := map[string]style{}, false
	for t := range tags(xml) {
		switch t.name {
		case "numFmt":
			if !listing && styles == nil {
				custom[t.get("numFmtId")] = styleOfCode(t.get("formatCode"))
			}
		case "cellXfs", "/cellXfs":
			listing = t.name == "cellXfs"
		case "xf":
			if listing {
				s, isCustom := custom[t.get("numFmtId")]
				if !isCustom {
					s = builtInStyle(t.get("numFmtId"))
				}
				styles = append(styles, s)
			}
		}
	}
	return styles
}

func builtInStyle(id string) style {
	switch n, _ := strconv.Atoi(id); {
	case n >= 18 && n <= 21, n == 32, n == 33, n == 45, n == 47:
		return timeOfDay
	case n >= 14 && n <= 22, n >= 27 && n <= 36, n >= 50 && n <= 58:
		return date
	}
	return plainNumber
}

// styleOfCode reads a format such as dd/mm/yyyy, passing over what is quoted, escaped or in brackets.
func styleOfCode(code string) style {
	var letters []byte
	for code = strings.ToLower(code); code != ""; {
		c := code[0]
		switch code = code[1:]; c {
		case '"':
			_, code, _ = strings.Cut(code, `"`)
		case '[':
			_, code, _ = strings.Cut(code, "]")
		case '\\', '_', '*':
			code = code[min(1, len(code)):]
		default:
			letters = append(letters, c)
		}
	}
	switch {
	case strings.ContainsAny(string(letters), "#?"), strings.Contains(string(letters), "general"):
		return plainNumber
	case strings.ContainsAny(string(letters), "yd"):
		return date
	case strings.ContainsAny(string(letters), "hs"):
		return timeOfDay
	}
	return plainNumber
}

// dateText writes a serial number in ISO form, to the millisecond. Anything else stays as it is.
func (b *workbook) dateText(number string, s style) string {
	days, err := strconv.ParseFloat(number, 64)
	const lastDay = 2958465 // 31 December 9999
	if err != nil || !(days >= 0 && days <= lastDay) {
		return number
	}
	layout := "2006-01-02T15:04:05.999"
	switch {
	case s == timeOfDay && days == 1:
		return "24:00"
	case s == timeOfDay && days < 1:
		layout = "15:04:05.999"
	case days == math.Trunc(days):
		layout = time.DateOnly
	}
	epoch := 25569.0 // the serial number of 1 January 1970
	if b.from1904 {
		epoch = 24107
	} else if days < 61 {
		epoch-- // Excel counts a 29 February 1900
	}
	return time.UnixMilli(int64(math.Round((days - epoch) * 864e5))).UTC().Format(layout)
}
