package read

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/fault"
)

const day = "<2006-01-02>"

func TestEveryWayOfWritingThePlace(t *testing.T) {
	for header, template := range map[string]string{
		"cell.lng,cell.lat":                "<lon>,<lat>",
		"XLAT,XLONG":                       "<lat>,<lon>",
		"LongitudeMeasure,LatitudeMeasure": "<lon>,<lat>",
		"lat_centre,grid_lon":              "<lat>,<lon>",
		"La\u0308nge,Ｂｒｅｉｔｅ":               "<lon>,<lat>",
		"WKT":                              "Point Z (<lon> <lat> 12)",
		"geom":                             "SRID=4326;POINT(<lon> <lat>)",
		"geometry":                         `"c(<lon>, <lat>)"`,
		".geo":                             `"{""geodesic"":false,""coordinates"":[<lon>,<lat>],""type"":""Point""}"`,
		"Location":                         `"(<lat>, <lon>)"`,
		"position":                         `"<lat>N <-lon>W"`,
	} {
		t.Run(header, func(t *testing.T) {
			s, err := Table([]byte(daily.rows("date,"+header+",rain", day+","+template+",<v>")), Options{})
			daily.check(t, s, err)
		})
	}
	wkb := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, math.Float64bits(7.5)), math.Float64bits(46.25))
	if s := mustRead(t, fmt.Sprintf("t,geom,z\n1,0101000020E6100000%X,2\n", wkb), Options{}); s.Sites.Longitude[0] != 7.5 || s.Sites.Latitude[0] != 46.25 {
		t.Errorf("WKB gave %+v", s.Sites)
	}
	if s := mustRead(t, "t,geom,z\n1,POINT (451000 5300000),2\n", Options{}); s.Data.X[0] != 451000 || s.Units.Centre != nil {
		t.Errorf("projected points gave %+v", s.Data)
	}
}

func TestAPairInAnUnknownOrderIsAskedAbout(t *testing.T) {
	const text = "t;geo_point;z\n1;48.5, 2.25;3\n2;47.5, 3.25;4\n"
	q := questionOf(t, text, Options{})
	if s := mustRead(t, text, Options{X: q.Choices[1].Value}); len(q.Choices) != 2 || !slices.Equal(s.Sites.Longitude, []float64{2.25, 3.25}) {
		t.Errorf("after %v the sites are %+v", q, s.Sites)
	}
}

func TestCoordinatesAboveTheTable(t *testing.T) {
	for name, above := range map[string]string{
		"comments":    "# Station: <name>\n# Latitude: <lat>\n# Longitude: <lon>\n# Elevation: 1<site>0 m",
		"cells":       "Station,<name>\nLatitude,<lat>\nLongitude,<lon>",
		"one line":    "-BEGIN HEADER-\nLocation: Latitude <lat>   Longitude <lon>\nHeight from model 2: mean of a lat/lon cell = 30 m\n-END HEADER-",
		"brackets":    "Latitude (decimal degrees, WGS84):\t<lat>\nLongitude (decimal degrees, WGS84):\t<lon>\n",
		"hemispheres": "Site: <name>\nLat <lat> N, Long <-lon> W, 63 metres",
		"a pair":      "# lat/lon: <lat>, <lon>",
		"German":      "Breite:;<lat>\nLänge:;<lon>",
		"a table":     "latitude,longitude,elevation\n<lat>,<lon>,1<site>\n",
		"as wide":     "latitude,longitude\n<lat>,<lon>\n",
	} {
		t.Run(name, func(t *testing.T) {
			files := eachSite(func(site int) string { return daily.rows(above+"\ndate,rain", day+",<v>", site) })
			s, err := Tables(sourcesOf(files...), Options{})
			if daily.check(t, s, err); !strings.Contains(above, "\n<lat>") {
				s, err = Table([]byte(strings.Join(files, "")), Options{})
				daily.check(t, s, err)
			}
			if strings.Contains(above, "<name>") && (len(s.Sites.Names) != 3 || s.Sites.Names[2] != panelSites[2].name) {
				t.Errorf("the names are %q", s.Sites.Names)
			}
		})
	}
	across := func(template string) string { return strings.Join(eachSite(func(int) string { return template }), ",") }
	wide := ""
	for k := range daily.count {
		wide += fmt.Sprintf("%s,%v,%v,%v\n", daily.fill(day, 0, k), valueAt(0, k), valueAt(1, k), valueAt(2, k))
	}
	for name, text := range map[string]string{
		"a list":             daily.rows(string(siteFile("no,lat,lon", "<site>,<lat>,<lon>"))+"\n\nno,time,rain", "<site>,"+day+",<v>"),
		"a list in comments": daily.rows(string(siteFile("# Rain\n# STN  LON(east)  LAT(north)", "# <id>  <lon>  <lat>"))+"\n#\n# STN,YYYYMMDD,RH", "<id>,<20060102>,<v>"),
		"over the columns":   "lat," + across("<lat>") + "\nlon," + across("<lon>") + "\ndate," + across("<name>") + "\n" + wide,
		"under the names":    "station," + across("<name>") + "\nlon," + across("<lon>") + "\nlat," + across("<lat>") + "\n" + wide,
	} {
		t.Run(name, func(t *testing.T) {
			s, err := Table([]byte(text), Options{})
			daily.check(t, s, err)
		})
	}
	if q := questionOf(t, daily.rows("# lat: 40 to 50\n# lon: 1 to 9\ndate,A,B", day+",<v>,1<v>", 0), Options{}); q.Option != "sites" {
		t.Errorf("a region was taken for a place: %v", q)
	}
}

func TestAJoinKeepsTheMostRows(t *testing.T) {
	byID, byNumber := siteFile("Nr,Ort,lon,lat", "<id>,<name>,<lon>,<lat>"), siteFile("n,lon,lat", "<site>,<lon>,<lat>")
	fixed := "Id    From     Height Lat      Lon       Name             Region\n----- -------- ------ -------- --------- ---------------- ------\n"
	for _, s := range panelSites {
		fixed += fmt.Sprintf("%s 19900101 %6d %8.4f %9.4f %-16s Far West\n", s.id, len(s.name), s.lat, s.lon, s.name)
	}
	for name, c := range map[string]struct {
		text  string
		sites []byte
	}{
		"an unknown name":   {daily.rows("asema,date,value", "<id>,"+day+",<v>"), byID},
		"a chance match":    {daily.rows("cloud_code,asema,date,value", "7110,<id>,"+day+",<v>"), byID},
		"small numbers":     {daily.rows("octas,asema,date,value", "1,<site>,"+day+",<v>"), byNumber},
		"other forms":       {strings.NewReplacer("É", "E\u0301", "Low", "Ｌｏｗ").Replace(daily.rows("station,date,value", "<name>,"+day+",<v>")), byID},
		"fixed columns":     {daily.rows("STATIONS_ID,date,value", "<id>,"+day+",<v>"), []byte(fixed)},
		"points as a list":  {daily.rows("name,date,value", "<name>,"+day+",<v>"), siteFile("name,WKT", "<name>,POINT (<lon> <lat>)")},
		"regions in common": {daily.rows("region,asema,date,value", "north,<id>,"+day+",<v>"), siteFile("region,nr,lon,lat", "north,<id>,<lon>,<lat>")},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := Table([]byte(c.text), Options{Sites: c.sites})
			daily.check(t, s, err)
		})
	}
	chance := strings.Replace(daily.rows("asema,date,value,ceiling", "9<id>,"+day+",<v>,100"), ",100\n", ",7110\n", 1)
	if q := questionOf(t, chance, Options{Sites: byID, Value: "value"}); q.Option != "key" {
		t.Errorf("asked %v", q)
	}
	if s := mustRead(t, chance, Options{Sites: byID, Value: "value", Key: "ceiling"}); s.Data.Len() != 1 || s.Summary.Missing != 23 {
		t.Errorf("the chosen key gave %+v", s.Summary)
	}
}

func TestSeveralFilesMakeOneSet(t *testing.T) {
	sites := siteFile("id,lon,lat", "<id>,<lon>,<lat>")
	byName := eachSite(func(site int) string { return daily.rows("date,rain", day+",<v>", site) })
	s, err := Tables(sourcesOf(byName...), Options{Sites: sites})
	daily.check(t, s, err)

	first, second := daily.rows("lon,lat,date,rain", "<lon>,<lat>,"+day+",<v>", 0, 1), daily.rows("Rain;flag;Date;lat;lon", "<v>;ok;"+day+";<lat>;<lon>", 2)
	s, err = Tables(sourcesOf(first, second), Options{})
	daily.check(t, s, err)

	for want, other := range map[string]string{
		`"obs_07255_2021.csv": row 2, column "rain"`:           strings.Replace(first, ",12.5", ",oops", 1),
		`"obs_07110_2021.csv": there is no column "longitude"`: strings.Replace(first, "lon", "longitude", 1),
		`column "file" tells them apart`:                       first,
	} {
		if _, err := Tables(sourcesOf(first, other), Options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOnlyAWideTableIsCalledOne(t *testing.T) {
	for want, text := range map[string]string{
		"holds the first coordinate": daily.rows("date,pituus,leveys,rain", day+",<lon>,<lat>,<v>"),
		"first coordinate?":          daily.rows("date,station,pituus,leveys,rain", day+",<name>,<lon>,<lat>,<v>"),
		"first coordinate? Set":      daily.rows("date,pituus,leveys,rain", day+",<lon>,<lat>,<v>", 0),
		"names the stations":         daily.rows("date,paikka,rain,wind", day+",<name>,<v>,<k>"),
		"polygons":                   daily.rows("date,geom,rain,wind", day+`,"POLYGON ((0 0, 1 0, 1 1, 0 0))",<v>,<k>`),
		"not UTF-8":                  daily.rows("date,\xba\xe1\xd6\xe1,\xd7\xdd\xd6\xe1,rain", day+",<lon>,<lat>,<v>"),
	} {
		if _, err := Table([]byte(text), Options{}); !strings.Contains(fmt.Sprint(err), want) || strings.Contains(fmt.Sprint(err), "wide") || fault.CodeOf(err) == fault.Internal {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// The bytes are those that iconv writes.
func TestEncodingsAreToldApart(t *testing.T) {
	for _, c := range [][4]string{
		{"shift_jis", "\x8c\x6f\x93\x78,\x88\xdc\x93\x78", "\x93\x8c\x8b\x9e", "東京"},
		{"shift_jis", "lon,lat", "\x93\x8c\x8b\x9e", "東京"},
		{"gbk", "lon,lat", "\xb1\xb1\xbe\xa9\xce\xf7\xd5\xbe", "北京西站"},
		{"euc-kr", "lon,lat", "\xbc\xad\xbf\xef", "서울"},
		{"big5", "\xb8\x67\xab\xd7,\xbd\x6e\xab\xd7", "\xa5\x78\xa5\x5f", "台北"},
		{"windows-1251", "lon,lat", "\xcc\xee\xf1\xea\xe2\xe0", "Москва"},
		{"windows-1252", "lon,lat", "Concei\xe7\xe3o de S\xe3o Jo\xe3o", "Conceição de São João"},
	} {
		s := mustRead(t, c[1]+",name,t,z\n1,2,"+c[2]+",0,1\n1,2,"+c[2]+",1,1\n", Options{})
		if s.Notices[0].Facts["encoding"] != c[0] || s.Sites.Names[0] != c[3] {
			t.Errorf("%s gave %q: %v", c[0], s.Sites.Names, s.Notices[0].Facts)
		}
	}
	if s := mustRead(t, "lon,lat,name,t,z\n1,2,\xa3\xf3d\x9f,0,1\n", Options{Encoding: "windows-1250"}); s.Sites.Names[0] != "Łódź" {
		t.Errorf("the name is %q", s.Sites.Names)
	}
}

func TestASiteIsOneInAnyNormalForm(t *testing.T) {
	text := "name,lon,lat,t,z\nÉvora,1,2,0,1\nE\u0301vora,1.00001,2,1,1\nÉｖｏｒａ,1.00002,2,2,1\nFar,3,4,0,1\n"
	if s := mustRead(t, text, Options{}); s.Summary.Locations != 2 {
		t.Errorf("the sites are %+v", s.Sites)
	}
}

func TestBoundsKeepPlaces(t *testing.T) {
	const text = "lon,lat,t,z\n179,1,0,1\n-179,1,0,2\n170,1,0,3\n179,9,0,4\n"
	if s := mustRead(t, text, Options{Bounds: []float64{175, 0, -175, 5}}); !slices.Equal(s.Data.Value, []float64{1, 2}) || !s.Has("outside-bounds") {
		t.Errorf("kept %v", s.Data.Value)
	}
	for _, bounds := range [][]float64{{0, 0, 1, 1}, {0, 1}} {
		if _, err := Table([]byte(text), Options{Bounds: bounds}); !strings.HasPrefix(fmt.Sprint(err), "bounds") {
			t.Errorf("%v gave %v", bounds, err)
		}
	}
}
