package netcdf

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
)

func classicFiles(t testing.TB) (files [][]byte) {
	names, _ := filepath.Glob("../../../test/files/netcdf/*-cdf?.nc")
	for _, name := range names {
		file, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	if len(files) == 0 {
		t.Fatal("no files")
	}
	return files
}

func all(t *testing.T, f *File, v *Variable) any {
	if v.Type == Text {
		texts, _ := f.Texts(v)
		return texts
	}
	var ranges []Range
	for _, d := range v.Dimensions {
		ranges = append(ranges, Range{0, d.Length, 1})
	}
	numbers, _ := f.Numbers(v, ranges)
	if len(numbers) != int(v.Cells()) {
		t.Fatalf("%q gave %d values for %v cells", v.Name, len(numbers), v.Cells())
	}
	return numbers
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	along := []Dimension{{"row", 3}, {"column", 2}}
	about := append(Words("units", "µg", "empty", ""), Attribute{Name: "limits", Type: Float32, Numbers: []float64{-1.5, 2}})
	arrays := []Array{
		{Variable{"count", Int32, nil, nil}, []float64{-7}},
		{Variable{"field", Float64, along, about}, []float64{1, 2, 3, 4, 5, 6.25}},
	}
	f, err := Open(Write(Words("title", "abcde"), arrays))
	if err != nil || f.Attributes.Text("title") != "abcde" {
		t.Fatal(f, err)
	}
	for i, a := range arrays {
		if v := f.Variables[i]; !reflect.DeepEqual(*v, a.Variable) || !reflect.DeepEqual(all(t, f, v), a.Values) {
			t.Errorf("wrote %+v, read %+v", a, v)
		}
	}
	if corner, _ := f.Numbers(f.Variable("field"), []Range{{0, 2, 2}, {1, 1, 1}}); !slices.Equal(corner, []float64{2, 6.25}) {
		t.Errorf("rows 0 and 2 of column 1 are %v", corner)
	}
}

func TestAFileThatIsCutShortIsRefused(t *testing.T) {
	for _, file := range classicFiles(t) {
		for length := 4; length < len(file)-3; length++ { // the last three bytes may be padding
			if _, err := Open(file[:length]); fault.CodeOf(err) != fault.BadFile {
				t.Fatalf("%d bytes of %d: %v", length, len(file), err)
			}
		}
	}
}

func TestRecordsAreCountedAgainstTheSize(t *testing.T) {
	file, _ := os.ReadFile("../../../test/files/netcdf/grid-cdf1.nc")
	binary.BigEndian.PutUint32(file[4:], 1<<31-1)
	if _, err := Open(file); err == nil || !strings.Contains(err.Error(), "the file has 1452") {
		t.Errorf("two billion records: %v", err)
	}
	binary.BigEndian.PutUint32(file[4:], 1<<32-1) // a stream, whose length was never written
	if f, err := Open(file); err != nil || f.Variable("air").Dimensions[0].Length != 4 {
		t.Errorf("a stream: %v", err)
	}
}

// FuzzOpen holds that whatever opens can be read whole, within the size of the file.
func FuzzOpen(f *testing.F) {
	for _, file := range classicFiles(f) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		opened, err := Open(file)
		if err != nil {
			if fault.CodeOf(err) == fault.Internal {
				t.Fatal(err)
			}
			return
		}
		for _, v := range opened.Variables {
			if v.Cells() > float64(len(file)) {
				t.Fatalf("%q has %v cells in %d bytes", v.Name, v.Cells(), len(file))
			}
			all(t, opened, v)
		}
	})
}
