package table

import (
	"bytes"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// otherFormats knows by their first bytes the files that people mistake for a table.
var otherFormats = []struct {
	signatures []string
	advice     string
}{
	{[]string{"PK\x03\x04"}, "this is a workbook or an archive inside another: unpack it first"},
	{[]string{"\xd0\xcf\x11\xe0"}, "this is an old Excel workbook, or one with a password: save it as .xlsx or CSV, without one"},
	{[]string{"RDX", "X\n\x00\x00"}, "this is an R data file, not a text table: write it out with write.csv"},
	{[]string{"CDF\x01", "CDF\x02", "CDF\x05", "\x89HDF"}, "this is a NetCDF or HDF file, not a text table: give it as the data, or export it as CSV"},
	{[]string{"\x0e\x03\x13\x01"}, "this is an HDF4 file: convert it to NetCDF, as with gdal_translate -of netCDF"},
	{[]string{"PAR1"}, "this is a Parquet file, not a text table: export it as CSV"},
	{[]string{"%PDF"}, "this is a PDF document, not a text table: use a CSV file"},
	{[]string{"\x89PNG", "\xff\xd8\xff"}, "this is a picture, not a text table: use a CSV file"},
	{[]string{"<!DOCTYPE", "<!doctype", "<html", "<HTML"}, "this is a web page, not a text table: download the data again, as CSV"},
	{[]string{"{", "[{", "[\n", "[\r\n"}, "this is JSON, of which only GeoJSON points can be read: use a CSV file with a row for each observation"},
	{[]string{"<?xml", "<kml"}, "this is XML, not a text table: export the data as CSV"},
	{[]string{"GRIB"}, "this is a GRIB file: convert it to NetCDF, as with cdo -f nc copy"},
	{[]string{"II*\x00", "MM\x00*"}, "this is a TIFF picture, not a table of observations: export its cells as CSV or NetCDF"},
	{[]string{"SQLite format", "\x00\x00\x27\x0a"}, "this is a database, a GeoPackage or a shapefile: export its points as CSV or GeoJSON"},
	{[]string{"7z\xbc\xaf", "Rar!", "BZh", "\xfd7zXZ", "\x28\xb5\x2f\xfd"}, "this file is packed in another way than .zip and .gz: unpack it first"},
}

func refuseOtherFormats(file []byte) error {
	if len(file) > 512 && bytes.HasPrefix(file[257:], []byte("ustar")) {
		return fault.BadFile.Errorf("this is a tar archive: unpack it first, and give its files together")
	}
	for _, format := range otherFormats {
		for _, signature := range format.signatures {
			if bytes.HasPrefix(file, []byte(signature)) {
				return fault.BadFile.Errorf("%s", format.advice)
			}
		}
	}
	return nil
}
