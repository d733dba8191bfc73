package read

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestEveryWayOfWritingTheTime(t *testing.T) {
	for _, c := range []struct {
		panel            panel
		header, template string
	}{
		{rapid, "scan_date,scan_time", "<2006-01-02>,<hhmm>"},
		{rapid, "Datum,UTC", "<02.01.2006>,<1504>"},
		{rapid, "date,klokken", "<20060102>,<1504>"},
		{rapid, "date,time", "<2006-01-02>,<150405>"},
		{rapid, "Data,Hora UTC", "<2006/01/02>,<1504> UTC"},
		{rapid, "date,heure", "<2006-01-02>,<15>h<04>"},
		{rapid, "date,time", "<2006-01-02>,<15.04>"},
		{hourly, "time,gueltig", "2021-12-30 00:00,<2006-01-02 15:04>"},
		{monthly, "time", "<2006.01>"},
		{rapid, "date,hour,min", "<2006-01-02>,<15>,<4>"},
		{rapid, "hh,mm,DD,MM,YYYY", "<15>,<04>,<02>,<01>,<2006>"},
		{rapid, "yyyy,mm,dd,hh,mm", "<2006>,<01>,<02>,<15>,<04>"},
		{rapid, "date,hour,dakika", "<2006-01-02>,<15>,<4>"},
		{rapid, "year,doy,hhmm", "<2006>,<002>,<hhmm>"},
		{hourly, "saat,tarih", "<15>,<2006-01-02>"},
		{hourly, "date,obs_hour", "<2006-01-02>,<15>"},
		{hourly, "t", "<06010215>"},
		{hourly, "init,valid", "<2006-01-02>,<2006-01-02 15:04>"},
		{hourly, "forecast_reference_time,moment", "2021-12-30 00:00,<2006-01-02 15:04>"},
		{hourly, "time,lead_hours", "2021-12-30 00:00,<lead>"},
		{hourly, "time,step", "2021-12-30,<lead>:00:00"},
		{daily, "time", "<2006002>"},
		{daily, "date", "<2006-002>"},
		{daily, "date", "A<2006002>"},
		{daily, "t", "<060102>"},
		{daily, "date", "<02012006>"},
		{daily, "aika", "<20060102>"},
		{daily, "year,month,day", "<2006>,<Jan>,<2>"},
		{daily, "year,month,doy", "<2006>,<1>,<002>"},
		{daily, "date,sunrise", "<2006-01-02>,07:2<site>"},
		{weekly, "KW,Jahr", "<week>,<isoyear>"},
		{weekly, "year,viikko", "<isoyear>,<week>"},
		{weekly, "vuosi,week", "<isoyear>,<week>"},
		{weekly, "week", "<isoyear><week>"},
		{weekly, "date", "<isoyear>W<week>"},
		{monthly, "month", "<200601>"},
		{monthly, "year,kuukausi", "<2006>,<1>"},
		{monthly, "period", "<2006>M<01>"},
		{spring, "datetimeLocal,datetimeUtc", "<L2006-01-02 15:04>,<2006-01-02 15:04>"},
		{spring, "date,time,date (UTC),time (UTC)", "<L2006-01-02>,<L15:04>,<2006-01-02>,<15:04>"},
		{spring, "LST_DATE,LST_TIME,UTC_DATE,UTC_TIME", "<L20060102>,<L1504>,<20060102>,<1504>"},
		{spring, "datetime,tz_cd", "<L2006-01-02 15:04>,<LMST>"},
		{spring, "where,time", "<zone>,<L2006-01-02 15:04>"},
		{spring, "date,hour,utc_offset", "<L2006-01-02>,<L15>,<offset>"},
		{spring, "time,timezone", "<L2006-01-02 15:04>,<L-07:00>"},
		{spring, "time_utc,timezone", "<2006-01-02 15:04>,<zone>"},
		{daily, "date,timezone", "<2006-01-02>,<zone>"},
	} {
		t.Run(c.header, func(t *testing.T) {
			text := []byte(c.panel.rows("lon,lat,"+c.header+",value", "<lon>,<lat>,"+c.template+",<v>"))
			s, err := Table(text, Options{})
			c.panel.check(t, s, err)
			s, err = Table(text, Options{Time: s.Columns.Time}) // as a saved fit repeats it
			c.panel.check(t, s, err)
		})
	}
}

func TestZonesOfTheSitesApplyOnlyToLocalTimes(t *testing.T) {
	o := Options{Sites: siteFile("id,lon,lat,timezone", "<id>,<lon>,<lat>,<zone>")}
	s, err := Table([]byte(spring.rows("id,local time,v", "<id>,<L2006-01-02 15:04>,<v>")), o)
	spring.check(t, s, err)
	s, err = Table([]byte(spring.rows("id,time,v", "<id>,<2006-01-02 15:04>,<v>")), o)
	if spring.check(t, s, err); !s.Has("zones-unused") {
		t.Errorf("the warnings are %q", s.Warnings)
	}
}

func TestPlainTimesAreCodesOnlyIfTheyJump(t *testing.T) {
	for times, want := range map[string][]float64{
		"930 945 1000 1015":        {570, 585, 600, 615},
		"0000 0100 0200":           {0, 60, 120},
		"95950 100000 100010":      {35990, 36000, 36010},
		"0 100 200 300":            {0, 100, 200, 300},
		"0 50 100 150 200":         {0, 50, 100, 150, 200},
		"1 2 5 10 20 50 100 200":   {1, 2, 5, 10, 20, 50, 100, 200},
		"2001 2002 2003 2010":      {2001, 2002, 2003, 2010},
		"1950 1955 2000 2005 1960": {1950, 1955, 2000, 2005, 1960},
		"2459001 2459002 2459003":  {2459001, 2459002, 2459003},
	} {
		s := mustRead(t, "x,t,z\n0,"+strings.Join(strings.Fields(times), ",1\n0,")+",1\n", Options{})
		if !slices.Equal(s.Data.T, want) {
			t.Errorf("%s were read as %v", times, s.Data.T)
		}
	}
	if s := mustRead(t, "x,t,z\n0,930,1\n0,945,1\n0,1000,1\n", Options{AsWritten: true}); s.Data.T[2] != 1000 {
		t.Errorf("as written, the times are %v", s.Data.T)
	}
}

func TestANumberedDayTakesItsHours(t *testing.T) {
	s := mustRead(t, "x,day,time,z\n0,1,0000,1\n0,1,1200,2\n0,2,0000,3\n0,2,1200,4\n", Options{})
	if !slices.Equal(s.Data.T, []float64{0, 12, 24, 36}) || s.Units.Time != "hour" || s.Units.TimeOrigin != "" {
		t.Errorf("got %v in %+v", s.Data.T, s.Units)
	}
}

func TestTheCalendarsOfModels(t *testing.T) {
	for _, layout := range []string{"2071-%02d-%02d", "%[2]d/%[1]d/2071", "2071%02d%02d"} {
		text := "x,date,z\n"
		for day := range 8 {
			text += "0," + fmt.Sprintf(layout, 2+(day+25)/30, 1+(day+25)%30) + ",1\n"
		}
		if s := mustRead(t, text, Options{}); !slices.Equal(s.Data.T, []float64{0, 1, 2, 3, 4, 5, 6, 7}) || !s.Has("calendar-360") || s.Units.TimeOrigin != "" {
			t.Errorf("%s gave %v in %+v", layout, s.Data.T, s.Units)
		}
	}
	if _, err := Table([]byte("x,date,z\n0,2023-01-31,1\n0,2023-02-30,1\n0,2023-03-01,1\n"), Options{}); !strings.Contains(fmt.Sprint(err), "360 days") {
		t.Errorf("a slip gave %v", err)
	}
	for _, text := range []string{"x,date,z\n0,0099-01-01,1\n0,0100-01-01,1\n", "x,year,month,z\n0,99,1,1\n0,100,1,1\n"} {
		if s := mustRead(t, text, Options{}); s.Data.T[1] != 365 || s.Units.TimeOrigin[:4] != "0099" {
			t.Errorf("%q gave %v from %s", text, s.Data.T, s.Units.TimeOrigin)
		}
	}
}

func TestHeadingsCompleteTheTime(t *testing.T) {
	february := panel{monthly.time(1), daily.step, 29}
	for _, c := range []struct {
		panel            panel
		across           int
		header, template string
		heading          func(i int) string
	}{
		{monthly, 12, "Jahr", "<2006>", func(i int) string { return strings.Fields("Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez")[i] }},
		{monthly, 12, "year", "<2006>", func(i int) string { return fmt.Sprintf("tavg_%02d", i+1) }},
		{february, 31, "year,month", "<2006>,<1>", func(i int) string { return fmt.Sprint("D", i+1) }},
		{hourly, 8, "date", "<2006-01-02>", func(i int) string { return fmt.Sprintf("%02d:00", 3*i) }},
	} {
		text := "lon,lat," + c.header
		for i := range c.across {
			text += "," + c.heading(i)
		}
		text += ",total"
		for site := range panelSites {
			for first := 0; first < c.panel.count; first += c.across {
				text += "\n" + c.panel.fill("<lon>,<lat>,"+c.template, site, first)
				for k := first; k < first+c.across; k++ {
					text += map[bool]string{true: fmt.Sprint(",", valueAt(site, k)), false: ",-9999"}[k < c.panel.count]
				}
				text += fmt.Sprint(",", first+site)
			}
		}
		s, err := Table([]byte(text), Options{})
		if c.panel.check(t, s, err); s.Data.Covariates != nil {
			t.Errorf("a total of the values became a covariate: %v", s.Data.Covariates)
		}
	}
}

func TestPlacesWithoutTimes(t *testing.T) {
	once := panel{newYear, daily.step, 1}
	text := once.rows("lon,lat,zinc", "<lon>,<lat>,<v>")
	if q := questionOf(t, text, Options{}); q.Option != "time" || !strings.Contains(q.Error(), `""`) {
		t.Errorf("asked %v", q)
	}
	for _, s := range [][2]string{{text, ""}, {once.rows("station,zinc", "<name>,<v>"), string(siteFile("name,lon,lat", "<name>,<lon>,<lat>"))}} {
		o := Options{Timeless: true}
		if s[1] != "" {
			o.Sites = []byte(s[1])
		}
		set := mustRead(t, s[0], o)
		if !slices.Equal(set.Data.T, []float64{0, 0, 0}) || set.Summary.Locations != 3 || !set.Units.Timeless || len(set.Warnings) > 0 {
			t.Errorf("got %+v in %+v: %q", set.Data, set.Units, set.Warnings)
		}
		if at := mustRead(t, "lon,lat\n-87.5,41.625\n", Options{Like: &set.Units}); at.Data.X[0] != set.Data.X[1] || at.Data.T[0] != 0 {
			t.Errorf("a point is %+v", at.Data)
		}
	}
	dated := daily.rows("lon,lat,date,zinc", "<lon>,<lat>,<2006-01-02>,<v>")
	if q := questionOf(t, dated, Options{Timeless: true}); q.Column != "date" {
		t.Errorf("dates were not asked about, but %v", q)
	}
}
