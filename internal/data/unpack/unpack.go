// Package unpack gets text tables out of Excel workbooks, zip archives and gzip files.
package unpack

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Sheet is a sheet of a workbook as CSV, or a file of an archive.
type Sheet struct {
	Name string
	Text []byte
}

var errTooLarge = fault.TooLarge.Errorf("unpacked, the file is too large, as the limit is 200 MB: keep only the columns and the period that you need")

// Sheets returns what a file holds. One that is not packed is its own only sheet, with no name.
func Sheets(file []byte) ([]Sheet, error) {
	switch {
	case len(file) > table.MaxBytes:
		return nil, table.ErrTooLarge
	case bytes.HasPrefix(file, []byte("\x1f\x8b")):
		text, err := gunzip(file)
		return []Sheet{{Text: text}}, err
	case bytes.HasPrefix(file, []byte("PK\x03\x04")):
		return unzip(file)
	}
	return []Sheet{{Text: file}}, nil
}

func damaged(cause error) error {
	return fault.BadFile.Errorf("the workbook or archive is damaged or incomplete (%w): download or save it again", cause)
}

// gunzip measures before it keeps anything, so that a file that is too large takes no memory.
func gunzip(file []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, damaged(err)
	}
	size, err := io.Copy(io.Discard, io.LimitReader(reader, table.MaxBytes+1))
	if size > table.MaxBytes {
		return nil, errTooLarge
	}
	if err = errors.Join(err, reader.Reset(bytes.NewReader(file))); err != nil {
		return nil, damaged(err)
	}
	text := make([]byte, size)
	if _, err = io.ReadFull(reader, text); err != nil {
		return nil, damaged(err)
	}
	return text, nil
}

// archive is the files of a zip by their paths in lower case.
type archive map[string]*zip.File

func unzip(file []byte) (sheets []Sheet, err error) {
	reader, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, damaged(err)
	}
	files, size := archive{}, uint64(0)
	for _, f := range reader.File {
		// The library refuses a file that is longer than it declares.
		if size += min(f.UncompressedSize64, table.MaxBytes+1); size > table.MaxBytes {
			return nil, errTooLarge
		}
		files[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	switch {
	case files["xl/workbook.xml"] != nil:
		return readWorkbook(files)
	case files["xl/workbook.bin"] != nil, files["content.xml"] != nil, files["index/document.iwa"] != nil:
		return nil, fault.BadFile.Errorf("this kind of workbook cannot be read: save it as .xlsx or CSV")
	}
	for _, f := range reader.File {
		if strings.HasSuffix(f.Name, "/") || strings.HasPrefix(path.Base(f.Name), ".") {
			continue
		}
		text, err := contents(f)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, Sheet{f.Name, text})
	}
	if len(sheets) == 0 {
		return nil, fault.BadFile.Errorf("the archive is empty")
	}
	return sheets, nil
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
