// Package unpack gets text tables out of Excel workbooks, GeoJSON, zip archives and gzip files.
package unpack

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"path"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Sheet is a sheet of a workbook or a GeoJSON file as CSV, or a file of an archive.
type Sheet struct {
	Name     string
	Text     []byte
	IsSheet  bool // whether it is one of a workbook
	IsMember bool // whether it comes from an archive
	Notices  []report.Notice
}

var errTooLarge = fault.TooLarge.Errorf("unpacked, the file is too large, as the limit is 200 MB: keep only the columns and the period that you need")

// Sheets returns what a file holds. One that is not packed is its own only sheet, with no name.
func Sheets(file []byte) ([]Sheet, error) {
	if len(file) > table.MaxBytes {
		return nil, table.ErrTooLarge
	}
	const deepest = 3 // as a workbook is in a zip of zips
	return (&unpacker{table.MaxBytes}).sheets(file, deepest)
}

// unpacker counts the bytes that may still be unpacked, however the files lie within each other.
type unpacker struct{ room int }

func (u *unpacker) sheets(file []byte, depth int) ([]Sheet, error) {
	switch {
	case depth > 0 && bytes.HasPrefix(file, gzipMark):
		text, err := u.gunzip(file)
		if err != nil {
			return nil, err
		}
		return u.sheets(text, depth-1)
	case depth > 0 && bytes.HasPrefix(file, []byte("PK\x03\x04")):
		return u.unzip(file, depth-1)
	case isGeoJSON(file):
		text, err := pointsAsCSV(file)
		return []Sheet{{Text: text}}, err
	}
	return []Sheet{{Text: file}}, nil
}

func damaged(cause error) error {
	return fault.BadFile.Errorf("the workbook or archive is damaged or incomplete (%w): download or save it again", cause)
}

var gzipMark = []byte("\x1f\x8b")

// gunzip measures before it keeps anything, so that a file that is too large takes no memory.
func (u *unpacker) gunzip(file []byte) ([]byte, error) {
	size, err := inflate(io.Discard, file, u.room)
	if u.room -= size; u.room < 0 {
		return nil, errTooLarge
	}
	text := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if err == nil {
		_, err = inflate(text, file, size)
	}
	if err != nil {
		return nil, damaged(err)
	}
	return text.Bytes(), nil
}

// Start returns the first bytes of a file, or of what it holds if it is a gzip file.
func Start(file []byte, size int) []byte {
	if !bytes.HasPrefix(file, gzipMark) {
		return file[:min(len(file), size)]
	}
	var text bytes.Buffer
	_, _ = inflate(&text, file, size) // any damage is found when the whole is read
	return text.Bytes()
}

// inflate writes each member of a gzip file, and stops once it is past the limit. Zeros may follow a member, as on a tape.
func inflate(to io.Writer, file []byte, limit int) (size int, err error) {
	var reader gzip.Reader
	for len(file) > 0 && size <= limit {
		source := bytes.NewReader(file)
		if err := reader.Reset(source); err != nil {
			return size, err
		}
		reader.Multistream(false)
		n, err := io.Copy(to, io.LimitReader(&reader, int64(limit-size+1)))
		if size += int(n); err != nil {
			return size, err
		}
		file = bytes.TrimLeft(file[len(file)-source.Len():], "\x00\r\n")
	}
	return size, nil
}

// archive is the files of a zip by their paths in lower case.
type archive map[string]*zip.File

func (u *unpacker) unzip(file []byte, depth int) (sheets []Sheet, err error) {
	reader, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, damaged(err)
	}
	files := archive{}
	for _, f := range reader.File {
		// The library refuses a file that is longer than it declares.
		if u.room -= int(min(f.UncompressedSize64, table.MaxBytes+1)); u.room < 0 {
			return nil, errTooLarge
		}
		files[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	switch book := files.workbookPath(); {
	case strings.HasSuffix(book, ".bin"), files["content.xml"] != nil, files["index/document.iwa"] != nil:
		return nil, fault.BadFile.Errorf("this kind of workbook cannot be read: save it as .xlsx or CSV")
	case book != "":
		return readWorkbook(files, book)
	}
	for _, f := range reader.File {
		if strings.HasSuffix(f.Name, "/") || strings.HasPrefix(path.Base(f.Name), ".") {
			continue
		}
		text, err := contents(f)
		if err != nil {
			return nil, err
		}
		inner, err := u.sheets(text, depth)
		if err != nil {
			return nil, table.FileError{Name: f.Name, Cause: err}
		}
		for _, sheet := range Within(f.Name, inner) {
			sheet.IsMember = true
			sheets = append(sheets, sheet)
		}
	}
	if len(sheets) == 0 {
		return nil, fault.BadFile.Errorf("the archive is empty")
	}
	return sheets, nil
}

// Within names the sheets of a file by that file.
func Within(file string, sheets []Sheet) []Sheet {
	for i := range sheets {
		if len(sheets) == 1 && (sheets[i].Name == "" || sheets[i].IsSheet) {
			sheets[i].Name, sheets[i].IsSheet = file, false
		} else {
			sheets[i].Name = file + "/" + sheets[i].Name
		}
	}
	return sheets
}

// contents returns nothing for a file that is absent.
func contents(f *zip.File) ([]byte, error) {
	if f == nil {
		return nil, nil
	}
	if encrypted := f.Flags&1 != 0; encrypted {
		return nil, fault.BadFile.Errorf("the archive has a password: unpack it first")
	}
	reader, err := f.Open()
	if err != nil {
		return nil, damaged(err)
	}
	defer reader.Close()
	text := bytes.NewBuffer(make([]byte, 0, f.UncompressedSize64+bytes.MinRead))
	if _, err := text.ReadFrom(reader); err != nil {
		return nil, damaged(err)
	}
	return text.Bytes(), nil
}
