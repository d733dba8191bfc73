package unpack

import (
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unsafe"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/table"
)

// workbook is what the cells of an .xlsx file refer to.
type workbook struct {
	strings  []string
	styles   []style
	from1904 bool
	room     int // the bytes of CSV that may still be written

	hasEarlyDates bool // whether the sheet so far has dates before 1900
}

func (a archive) xml(name string) (string, error) {
	text, err := contents(a[strings.ToLower(name)])
	return unsafe.String(unsafe.SliceData(text), len(text)), err
}

// relationship ties a part of a workbook to another.
type relationship struct{ id, kind, target string }

// relationships lists those of a part, or of the whole package for "". Targets are paths in the archive.
func (a archive) relationships(part string) (all []relationship, err error) {
	folder, name := path.Split(part)
	xml, err := a.xml(folder + "_rels/" + name + ".rels")
	for t := range tags(xml) {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(t.get("Target"), `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		if target = strings.ToLower(target); a[target] == nil {
			target = strings.ToLower(decodeRuns(target, "%", 2, "", func(code int) string { return string([]byte{byte(code)}) }))
		}
		all = append(all, relationship{t.get("Id"), path.Base(t.get("Type")), target})
	}
	return all, err
}

// targetOf finds a part by the kind of its relationship, or else takes the place where Excel puts it.
func targetOf(all []relationship, kind, usual string) string {
	if i := slices.IndexFunc(all, func(r relationship) bool { return r.kind == kind }); i >= 0 {
		return all[i].target
	}
	return usual
}

// workbookPath returns "" for an archive that is no workbook.
func (a archive) workbookPath() string {
	links, _ := a.relationships("")
	for _, name := range []string{targetOf(links, "officeDocument", ""), "xl/workbook.xml", "xl/workbook.bin"} {
		if a[name] != nil && !strings.HasPrefix(name, "word/") && !strings.HasPrefix(name, "ppt/") {
			return name
		}
	}
	return ""
}

// readWorkbook turns each sheet that is not hidden into CSV, with a line for each row.
func readWorkbook(files archive, main string) (sheets []Sheet, err error) {
	links, err := files.relationships(main)
	var parts [3]string
	for i, name := range []string{main, targetOf(links, "sharedStrings", "xl/sharedStrings.xml"), targetOf(links, "styles", "xl/styles.xml")} {
		if err == nil {
			parts[i], err = files.xml(name)
		}
	}
	if err != nil {
		return nil, err
	}
	paths := map[string]string{}
	for _, link := range links {
		paths[link.id] = link.target
	}
	book := workbook{strings: sharedStrings(parts[1]), styles: cellStyles(parts[2]), room: table.MaxBytes}
	for t := range tags(parts[0]) {
		if t.name == "workbookPr" {
			book.from1904, _ = strconv.ParseBool(t.get("date1904"))
		}
		if t.name != "sheet" || strings.HasSuffix(strings.ToLower(t.get("state")), "hidden") {
			continue
		}
		xml, err := files.xml(paths[t.get("id")])
		delete(files, paths[t.get("id")]) // so that no part is unpacked twice
		if err != nil {
			return nil, err
		}
		sheet := Sheet{Name: cellString(t.get("name")), IsSheet: true}
		if sheet.Text, err = book.csv(xml); err != nil {
			return nil, err
		}
		if book.hasEarlyDates {
			sheet.Notices, book.hasEarlyDates = []report.Notice{report.DatesBefore1900()}, false
		}
		if len(sheet.Text) > 0 {
			sheets = append(sheets, sheet)
		}
	}
	if len(sheets) == 0 {
		return nil, fault.BadFile.Errorf("the workbook is empty: a sheet needs a header and a row for each observation")
	}
	return sheets, nil
}

// cellString decodes escapes such as _x000A_, in which a workbook writes what XML cannot hold.
func cellString(text string) string {
	if strings.IndexByte(text, '_') < 0 {
		return text
	}
	var high rune // the first half of a pair of surrogates
	return decodeRuns(text, "_x", 4, "_", func(code int) string {
		r := rune(code)
		if utf16.IsSurrogate(r) {
			if r < 0xdc00 {
				high = r
				return ""
			}
			r = utf16.DecodeRune(high, r)
		}
		return string(r)
	})
}

// decodeRuns replaces each run of so many hexadecimal digits that stands between two marks.
func decodeRuns(text, before string, digits int, after string, decode func(code int) string) string {
	var decoded strings.Builder
	for {
		plain, rest, found := strings.Cut(text, before)
		if !found || len(rest) < digits {
			if decoded.Len() == 0 {
				return text
			}
			return decoded.String() + text
		}
		decoded.WriteString(plain)
		if code, err := strconv.ParseUint(rest[:digits], 16, 16); err == nil && strings.HasPrefix(rest[digits:], after) {
			decoded.WriteString(decode(int(code)))
			rest = rest[digits+len(after):]
		} else {
			decoded.WriteString(before)
		}
		text = rest
	}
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
			r.WriteString(cellString(unescape(t.text)))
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
