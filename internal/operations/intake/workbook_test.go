package intake

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// bookOf writes one sheet with the formats of its styles, in parts that only their relationships can find.
func bookOf(rows, after string, formats ...string) []byte {
	custom, list := "", `<xf numFmtId="0"/>`
	for i, code := range formats {
		custom, list = custom+fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, 170+i, code), list+fmt.Sprintf(`<xf numFmtId="%d"/>`, 170+i)
	}
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/%s" Target="%s"/>`, id, kind, target)
	}
	return zipOf("_rels/.rels", link("1", "officeDocument", "book/main.xml"), "book/main.xml", `<workbook><sheet name="A" r:id="s"/></workbook>`,
		"book/_rels/main.xml.rels", link("s", "worksheet", "../My%20sheet.xml")+link("a", "styles", "look.xml")+link("b", "sharedStrings", "/words.xml"),
		"book/look.xml", "<numFmts>"+custom+"</numFmts><cellXfs>"+list+"</cellXfs>",
		"words.xml", `<sst><!-- <si><t>no</t></si> --><si><t>a<![CDATA[<&amp;>]]>_x0020__x005F_x0041__xD83C__xDF27_</t></si></sst>`,
		"My sheet.xml", "<sheetData>"+rows+"</sheetData>"+after)
}

func TestFormatsSayWhatANumberIs(t *testing.T) {
	for _, c := range []struct {
		format       string
		first, later float64
		hours        float64
		notice       string
	}{
		{"[h]:mm", 0.5, 2.25, 42, ""}, {"[mm]:ss", 0, 100, 2400, ""}, {"h:mm", 0.5, 1.25, 18, ""},
		{"mmmm", 45292, 45323, 31 * 24, ""}, {"yyyy-mm-dd", -365, 367, 732 * 24, "dates-before-1900"},
	} {
		cell := `<row><c><v>0</v></c><c s="1"><v>%v</v></c><c><v>1</v></c></row>`
		o := Options{}
		o.TimeUnit = "hour"
		s, err := Read(bookOf(rowsOf("x,time,value")+fmt.Sprintf(cell+cell, c.first, c.later), "", c.format), o)
		if err != nil || s.Data.T[1] != c.hours || c.notice != "" && !s.Has(c.notice) {
			t.Errorf("%s gave %v and %q: %v", c.format, s.Data.T, s.Warnings, err)
		}
	}
}

func TestMergedAndStrayCells(t *testing.T) {
	number := func(at string, n int) string { return fmt.Sprintf(`<c r="%s"><v>%d</v></c>`, at, n) }
	rows := rowsOf("Rain gauges\nname,x,t,value") +
		`<row r="3"><c r="A3" t="s"><v>0</v></c>` + number("B3", 5) + number("C3", 1) + number("D3", 7) + `</row>` +
		`<row r="4"><c r="A4"/>` + number("C4", 2) + number("D4", 8) + number("XFD4", 1) + `</row>` +
		`<row r="5">` + number("B5", 6) + number("C5", 3) + `</row><row r="1048576">` + number("XFC1048576", 1) + `</row>`
	s, err := Read(bookOf(rows, `<mergeCells><mergeCell ref="A1:D1"/><mergeCell ref="A3:A4"/><mergeCell ref="B3:B4"/><mergeCell ref="C5:D5"/></mergeCells>`), Options{})
	if got := slices.Concat(s.Data.X, s.Data.T, s.Data.Value); err != nil || !slices.Equal(got, []float64{5, 5, 6, 1, 2, 3, 7, 8, 3}) || s.Summary.Missing != 0 {
		t.Fatalf("got %v and %+v: %v", got, s.Summary, err)
	}
	if want := "a<&amp;> _x0041_🌧"; s.Sites.Names[0] != want {
		t.Errorf("the name is %q, want %q", s.Sites.Names[0], want)
	}
}

func TestFilesOfStationsAndPeriods(t *testing.T) {
	const a, b = "date,value\n2024-03-01,7\n", "date,value\n2024-03-13,8\n"
	early, late := strings.Join(strings.SplitAfter(long, "\n")[:2], ""), "x,y,date,value\n3,4,2024-03-13,8\n"
	point := `{"type":"Feature","properties":{"date":"2024-03-%s","value":%d,"tags":[1]},"geometry":{"type":"Point","coordinates":[%s]}}`
	features := []any{fmt.Sprintf(point, "01", 7, "1.5,2"), fmt.Sprintf(point, "13", 8, "3,4")}
	one := func(file []byte) []File { return []File{{Bytes: file}} }
	for name, c := range map[string]struct {
		files []File
		sheet string
	}{
		"periods":          {files: []File{{"1.csv", []byte(early)}, {"2.csv.gz", gzipOf(late)}}},
		"stations":         {files: []File{{"list.csv", []byte(sites)}, {"data/A_2024.csv", []byte(a)}, {"data/B_2024.csv", []byte(b)}}},
		"a dated list":     {files: []File{{"list.csv", []byte("name,x,y,opened\nA,1.5,2,1990-01-01\nB,3,4,1991-01-01\n")}, {"wide.csv", []byte(wide)}}},
		"a zip":            {files: one(zipOf("README", "Hello", "rain-A.csv", a, "rain-B.xlsx", string(workbookOf("", `name="S"`, rowsOf(b))), "list.csv", sites))},
		"sheets":           {one(workbookOf("", `name="A"`, rowsOf(a), `name="B"`, rowsOf(b), `name="Sites"`, rowsOf(sites))), "all"},
		"gzip, padded":     {files: one(slices.Concat(gzipOf(early), gzipOf(late), make([]byte, 300)))},
		"GeoJSON":          {files: one(fmt.Appendf(nil, `{"features":[%s,%s],"type":"FeatureCollection"}`, features...))},
		"a line per point": {files: one(fmt.Appendf(nil, "%s\n%s\n", features...))},
	} {
		o := Options{Sheet: c.sheet}
		o.Coordinates = "planar"
		s, err := ReadFiles(c.files, o)
		if got := slices.Concat(s.Data.X, s.Data.Y, s.Data.T, s.Data.Value); err != nil || !slices.Equal(got, []float64{1.5, 3, 2, 4, 0, 12, 7, 8}) {
			t.Errorf("%s gave %v: %v", name, got, err)
		}
		if p, err := LookAt(c.files, o); err != nil || p.Question != nil || p.Guess != s.Columns || s.Has("files-unused") != (name == "a zip") {
			t.Errorf("%s has the preview %+v and the warnings %q: %v", name, p.Guess, s.Warnings, err)
		}
	}
	for want, files := range map[string][]File{
		`"b.pdf": this is a PDF`: {{"a.csv", []byte(long)}, {"b.pdf", []byte("%PDF")}},
		"only GeoJSON points":    one([]byte(`{"results": [1]}`)),
		"centroids":              one([]byte(`{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0]]]}}`)),
		"damaged or incomplete":  one([]byte(`{"type":"FeatureCollection","features":[{`)),
	} {
		if _, err := ReadFiles(files, Options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
