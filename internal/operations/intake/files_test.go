package intake

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/read"
)

// zipOf takes a name and its contents in turn.
func zipOf(parts ...string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i := 0; i < len(parts); i += 2 {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: parts[i]})
		w.Write([]byte(parts[i+1]))
	}
	archive.Close()
	return file.Bytes()
}

func gzipOf(text string) []byte {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	w.Write([]byte(text))
	w.Close()
	return file.Bytes()
}

const (
	// Styles 1 to 3 are a built-in date, a date of the user's own and a time of day. Style 4 only looks like one.
	styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]dd\.mm\.yyyy;@"/>
		<numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
		<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"></xf><xf numFmtId="20"/><xf numFmtId="165"/></cellXfs></styleSheet>`
	shared = `<sst><si><t>x</t></si><si/><si><r><t>R&amp;D, </t></r><r><t xml:space="preserve">&#34;&#xe9;"</t></r><rPh><t>no</t></rPh></si></sst>`
)

// workbookOf takes the attributes of a sheet and its rows in turn.
func workbookOf(properties string, sheets ...string) []byte {
	parts := []string{"xl/styles.xml", styles, "xl/sharedStrings.xml", shared}
	var list, links string
	for i := 0; i < len(sheets); i += 2 {
		list += fmt.Sprintf(`<sheet %s sheetId="9" r:id="r%d"/>`, sheets[i], i)
		links += fmt.Sprintf(`<Relationship Target='%sworksheets/%d.xml' Id="r%[2]d"/>`, []string{"", "/xl/"}[i/2%2], i)
		parts = append(parts, fmt.Sprintf("xl/worksheets/%d.xml", i), "<worksheet><sheetData>"+sheets[i+1]+"</sheetData></worksheet>")
	}
	return zipOf(append(parts, "xl/workbook.xml", "<workbook><workbookPr "+properties+"/><sheets>"+list+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", links)...)
}

// rowsOf writes CSV as a sheet of inline strings, without references.
func rowsOf(csv string) (xml string) {
	for line := range strings.Lines(csv) {
		xml += "<x:row>"
		for cell := range strings.SplitSeq(strings.TrimSpace(line), ",") {
			xml += `<x:c t="inlineStr"><x:is><x:t>` + cell + "</x:t></x:is></x:c>"
		}
		xml += "</x:row>"
	}
	return xml
}

const (
	long  = "x,y,date,value\n1.5,2,2024-03-01,7\n3,4,2024-03-13,8\n"
	wide  = "date,A,B\n2024-03-01,7,\n2024-03-13,,8\n"
	sites = "name,x,y\nA,1.5,2\nB,3,4\n"
)

// excelRows is the long table as Excel writes it, under a title and with a column left empty.
func excelRows(serial int, last string) string {
	text := func(at, word string) string { return `<c r="` + at + `" t="str"><f>A1&gt;0</f><v>` + word + `</v></c>` }
	return `<row r="1">` + text("A1", "Title") + `</row><row r="2"/><row r="4"><c r="A4" t="s"><v>0</v></c>` +
		text("B4", "y") + text("D4", "date") + text("E4", "time") + text("F4", "value") + text("G4", "name") + `</row>` +
		fmt.Sprintf(`<row r="5"><c r="A5"><v>1.5000000000000000</v></c><c r="B5"><v>2</v></c><c r="C5" s="1"/><c r="D5" s="2"><v>%d</v></c>
		<c r="E5" s="3"><v>1</v></c><c r="F5" s="4"><v>7</v></c><c r="G5" t="s"><v>2</v></c></row>
		<row r="9"><c r="A9"><v>3</v></c><c r="B9"><v>4</v></c><c r="D9" s="1"><v>%d</v></c><c r="E9" s="3"><v>0</v></c>%s</row>`, serial-1, serial+12, last)
}

const eight = `<c r="F9"><v>8</v></c>`

func TestEveryPackingGivesTheSameData(t *testing.T) {
	for name, c := range map[string]struct {
		file []byte
		o    Options
	}{
		"gzip":            {file: gzipOf(long)},
		"zip":             {file: zipOf("data/", "", "data/a.csv", long, "__MACOSX/._a.csv", "\x00")},
		"zip of a pair":   {file: zipOf("README", "Hello", "sites.csv", sites, "wide.csv", wide)},
		"Excel":           {file: workbookOf("", `name="A"`, excelRows(45352, eight))},
		"Excel from 1904": {file: workbookOf(`date1904="1"`, `name="A"`, excelRows(45352-1462, eight))},
		"other sheets":    {file: workbookOf("", `name="Notes"`, rowsOf("Hello"), `name="Old" state="hidden"`, rowsOf(wide), `name="New"`, rowsOf(long))},
		"sheet of sites":  {file: workbookOf("", `name="Sites"`, rowsOf(sites), `name="Wide"`, rowsOf(wide))},
		"packed sites":    {[]byte(wide), Options{Options: read.Options{Sites: workbookOf("", `name="S"`, rowsOf(sites))}}},
		"chosen sheet":    {workbookOf("", `name="A"`, rowsOf(wide), `name="B&amp;C"`, rowsOf(long)), Options{Sheet: "B&C"}},
	} {
		s, err := Read(c.file, c.o)
		got := slices.Concat(s.Data.X, s.Data.Y, s.Data.T, s.Data.Value)
		if err != nil || !slices.Equal(got, []float64{1.5, 3, 2, 4, 0, 12, 7, 8}) || s.Units.TimeOrigin != "2024-03-01T00:00:00Z" {
			t.Errorf("%s gave %v from %s: %v", name, got, s.Units.TimeOrigin, err)
		}
		if name == "Excel" && !slices.Equal(s.Sites.Names, []string{`R&D, "é"`, ""}) {
			t.Errorf("the sites are %q", s.Sites.Names)
		}
	}
}

// declaring changes the size that the last file of an archive claims to unpack to.
func declaring(file []byte, size uint32) []byte {
	binary.LittleEndian.PutUint32(file[bytes.LastIndex(file, []byte("PK\x01\x02"))+24:], size)
	return file
}

func TestRefusalsNameTheCause(t *testing.T) {
	two := workbookOf("", `name="A"`, rowsOf(long), `name="B"`, rowsOf(long))
	sprawling := "<row>" + strings.Repeat("<c><v>1</v></c>", 16000) + "</row>"
	sprawling += sprawling + strings.Repeat("<row><c><v>1</v></c></row>", 20000)
	for _, c := range []struct {
		file  []byte
		sheet string
		want  string
	}{
		{two, "", `Set the option sheet to one of "A", "B"`},
		{two, "C", `no sheet "C"`},
		{[]byte(long), "A", "one text table"},
		{two[:len(two)/2], "", "damaged or incomplete"},
		{gzipOf(long)[:30], "", "damaged or incomplete"},
		{workbookOf("", `name="A"`, ""), "", "the workbook is empty"},
		{workbookOf("", `name="A"`, excelRows(45352, `<c r="F9" t="e"><v>#DIV/0!</v></c>`)), "", `row 9, column "value": "#DIV/0!"`},
		{workbookOf("", `name="A"`, excelRows(45352, `<c r="F9" t="s"><v>3</v></c>`)), "", "refers to nothing"},
		{declaring(workbookOf("", `name="A"`, rowsOf(long)), 201<<20), "", "unpacked, the file is too large"},
		{declaring(zipOf("a.csv", long), 10), "", "damaged"},
		{workbookOf("", `name="A"`, sprawling), "", "unpacked, the file is too large"},
		{zipOf("mimetype", "", "content.xml", ""), "", "save it as .xlsx"},
		{gzipOf("X\n\x00\x00\x00\x03"), "", "R data file"},
	} {
		if _, err := Read(c.file, Options{Sheet: c.sheet}); !strings.Contains(fmt.Sprint(err), c.want) || fault.CodeOf(err) == fault.Internal {
			t.Errorf("got the error %v; want %q in it", err, c.want)
		}
	}
	if p, err := Look(two, Options{}); err != nil || p.Question == nil || len(p.Sheets) != 2 {
		t.Errorf("the preview is %+v: %v", p, err)
	}
}

func exampleCalled(t *testing.T, name, preparation string) dataset.Set {
	file, err := os.ReadFile("../../../examples/" + name)
	if err != nil {
		t.Fatal(err)
	}
	s, err := Example(file, preparation)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The expected values come from R: lm of the logarithms on the harmonics, and ave.
func TestPM10MatchesR(t *testing.T) {
	raw, prepared := exampleCalled(t, "german-pm10.json", "none"), exampleCalled(t, "german-pm10.json", "")
	mean, variance := stat.Mean(raw.Data.Value, nil), stat.Variance(prepared.Data.Value, nil)
	want := dataset.Summary{Observations: 14649, Locations: 42, Times: 365, Missing: 681, Rows: 42 * 365}
	if raw.Summary != want || !(math.Abs(mean-15.500308894805) <= 1e-10) || !(math.Abs(variance-0.292194761295) <= 1e-10) || raw.Units.Value != "µg/m³" {
		t.Errorf("%+v in %s has the mean %.12f, and once prepared the variance %.12f", raw.Summary, raw.Units.Value, mean, variance)
	}
}

func TestSimulatedTemperaturesSaySoAndGiveUpTheirLapseRate(t *testing.T) {
	s := exampleCalled(t, "simulated-temperature.json.gz", "")
	missing, lapse := float64(s.Summary.Missing)/float64(s.Summary.Rows), s.Recipe.Steps[1].Coefficients[3]
	if s.Summary.Rows != 689*365 || !(math.Abs(missing-0.25) <= 0.01) || !(math.Abs(lapse/-0.0105-1) <= 0.02) || !strings.HasPrefix(s.Source.Note, "Simulated") {
		t.Errorf("%+v has the lapse rate %v: %+v", s.Summary, lapse, s.Source)
	}
}

// FuzzWorkbook changes the XML rather than the archive, whose checksums would turn nearly all changes away.
func FuzzWorkbook(f *testing.F) {
	f.Add(excelRows(45352, eight), styles, shared)
	f.Add(rowsOf(long), "", "")
	f.Fuzz(func(t *testing.T, rows, styles, shared string) {
		file := zipOf("xl/workbook.xml", `<sheet name="A" id="1"/>`, "xl/_rels/workbook.xml.rels", `<r Id="1" Target="a"/>`,
			"xl/a", rows, "xl/styles.xml", styles, "xl/sharedStrings.xml", shared)
		if s, err := Read(file, Options{}); err == nil && s.Data.Validate() != nil {
			t.Fatalf("read %+v", s.Data)
		}
	})
}
