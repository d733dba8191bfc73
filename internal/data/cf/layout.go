// Package cf reads NetCDF by the Climate and Forecast conventions, whichever format holds it. It finds the place and
// the time of each cell of a variable, chooses some cells by their coordinates, and only then unpacks their values.
package cf

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/netcdf"
)

// layout says which variables give the cells of another their place and time. Each may lie along any of its dimensions,
// so that grids, curved grids, station series and tracks are one case.
type layout struct {
	file  *netcdf.File
	value *netcdf.Variable

	x, y, time, site *coordinate // time and site may be nil
	heights          []*coordinate
	degrees          bool             // whether x and y are, or turn into, longitude and latitude
	mapping          *netcdf.Variable // describes a projection or a rotated pole; may be nil

	routes map[netcdf.Dimension]route
}

// route leads from a cell to a position along a dimension: by one of the value's own axes, and then,
// in a ragged array, through the variables that tie each observation to its station.
type route struct {
	axis int
	ties []*netcdf.Variable
}

func lower(v *netcdf.Variable, attribute string) string {
	return strings.ToLower(v.Attributes.Text(attribute))
}

func among(word, words string) bool {
	return word != "" && strings.Contains(" "+words+" ", " "+word+" ")
}

func named(v *netcdf.Variable, names string) bool {
	return among(strings.ToLower(path.Base(v.Name)), names)
}

// lists reports whether an attribute of one variable names another.
func lists(v *netcdf.Variable, attribute string, other *netcdf.Variable) bool {
	return slices.ContainsFunc(strings.Fields(v.Attributes.Text(attribute)), func(name string) bool {
		return path.Base(strings.TrimSuffix(name, ":")) == path.Base(other.Name)
	})
}

func isAxis(v *netcdf.Variable) bool { return len(v.Dimensions) == 1 && v.Dimensions[0].Name == v.Name }

// role is one of the things that a coordinate can be. Its tests go from the surest sign to the least sure.
type role []func(v *netcdf.Variable) bool

func angle(standardName, units, names string) role {
	plain := func(v *netcdf.Variable) bool {
		return v.Type != netcdf.Text && !strings.HasPrefix(lower(v, "standard_name"), "grid_")
	}
	return role{
		func(v *netcdf.Variable) bool {
			unit := strings.NewReplacer("degrees", "", "degree", "", "_", "", " ", "").Replace(lower(v, "units"))
			return plain(v) && (lower(v, "standard_name") == standardName || strings.HasPrefix(lower(v, "units"), "degree") && among(unit, units))
		},
		func(v *netcdf.Variable) bool {
			return plain(v) && lengthUnit(v) == "" && (named(v, names) || lower(v, "long_name") == standardName ||
				strings.HasSuffix(v.Name, "_"+standardName[:3]) && among(lower(v, "units"), "degrees radian radians"))
		},
	}
}

func projected(axis, standardNames, names string) role {
	return role{func(v *netcdf.Variable) bool {
		return v.Type != netcdf.Text && (lower(v, "axis") == axis || among(lower(v, "standard_name"), standardNames) || named(v, names))
	}}
}

const timeNames = "time times t date datetime valid_time timestep frtime step day month year"

var (
	longitude = angle("longitude", "east e", "lon long longitude lons lon2d nav_lon xlong lon_rho")
	latitude  = angle("latitude", "north n", "lat latitude lats lat2d nav_lat xlat lat_rho")
	easting   = projected("x", "projection_x_coordinate projection_x_angular_coordinate grid_longitude", "x xc rlon easting")
	northing  = projected("y", "projection_y_coordinate projection_y_angular_coordinate grid_latitude", "y yc rlat northing")
	timeRole  = role{
		func(v *netcdf.Variable) bool {
			return isDated(v) && (lower(v, "standard_name") == "time" || named(v, "valid_time")) && len(v.Dimensions) > 0
		},
		func(v *netcdf.Variable) bool {
			return isDated(v) && (isAxis(v) || named(v, timeNames)) && len(v.Dimensions) > 0
		},
		func(v *netcdf.Variable) bool { return isDated(v) && len(v.Dimensions) > 0 },
		func(v *netcdf.Variable) bool {
			unit, _ := timeUnit(lower(v, "units"))
			return len(v.Dimensions) > 0 && (lower(v, "axis") == "t" || among(lower(v, "standard_name"), "time forecast_period") ||
				named(v, "time times t") && len(v.Dimensions) == 1 || named(v, "time") || isAxis(v) && (named(v, timeNames) || len(lower(v, "units")) > 1 && unit != ""))
		},
		func(v *netcdf.Variable) bool { return isDated(v) && lower(v, "standard_name") == "time" },
		isDated,
	}
	siteRole = role{
		func(v *netcdf.Variable) bool { return among(lower(v, "cf_role"), "timeseries_id trajectory_id") },
		func(v *netcdf.Variable) bool {
			return len(v.Dimensions) > 0 && (named(v, "station station_name station_id site") || among(lower(v, "standard_name"), "platform_name platform_id"))
		},
	}
)

func isDated(v *netcdf.Variable) bool {
	return strings.Contains(lower(v, "units"), " since ") || strings.HasPrefix(lower(v, "units"), "day as ")
}

// lengthUnit returns "m", "km" or "".
func lengthUnit(v *netcdf.Variable) string {
	switch unit := strings.TrimSuffix(lower(v, "units"), "s"); {
	case among(unit, "m meter metre"):
		return "m"
	case among(unit, "km kilometer kilometre"):
		return "km"
	}
	return ""
}

// routesOf lists the dimensions that can be reached from the cells of a variable.
func routesOf(f *netcdf.File, value *netcdf.Variable) map[netcdf.Dimension]route {
	routes := map[netcdf.Dimension]route{}
	for axis, d := range value.Dimensions {
		routes[d] = route{axis: axis}
	}
	for range 2 { // observations belong to profiles, and profiles to stations
		for _, tie := range f.Variables {
			from, to, ties := tied(f, tie)
			r, reached := routes[from]
			if _, known := routes[to]; ties && reached && !known {
				routes[to] = route{r.axis, append(slices.Clone(r.ties), tie)}
			}
		}
	}
	return routes
}

// tied returns the dimension of the observations and that of the stations, if a variable ties them in a ragged array.
func tied(f *netcdf.File, tie *netcdf.Variable) (from, to netcdf.Dimension, ok bool) {
	samples, instances := tie.Attributes.Text("sample_dimension"), tie.Attributes.Text("instance_dimension")
	if samples+instances == "" || len(tie.Dimensions) != 1 || tie.Type == netcdf.Text {
		return from, to, false
	}
	for _, v := range f.Variables {
		for _, d := range v.Dimensions {
			switch path.Base(d.Name) {
			case samples:
				return d, tie.Dimensions[0], true
			case instances:
				return tie.Dimensions[0], d, true
			}
		}
	}
	return from, to, false
}

// reaches reports whether a variable has one value for each cell.
func (l *layout) reaches(v *netcdf.Variable) bool {
	return v != l.value && !slices.ContainsFunc(v.Dimensions, func(d netcdf.Dimension) bool { _, known := l.routes[d]; return !known })
}

// candidates lists the variables that may be coordinates: first those that the value names, then its axes, then the rest.
func (l *layout) candidates() []*netcdf.Variable {
	var ranks [3][]*netcdf.Variable
	for _, v := range l.file.Variables {
		switch {
		case !l.reaches(v):
		case lists(l.value, "coordinates", v):
			ranks[0] = append(ranks[0], v)
		case isAxis(v):
			ranks[1] = append(ranks[1], v)
		default:
			ranks[2] = append(ranks[2], v)
		}
	}
	return slices.Concat(ranks[:]...)
}

func (r role) among(candidates []*netcdf.Variable) *coordinate {
	for _, test := range r {
		if i := slices.IndexFunc(candidates, test); i >= 0 {
			return &coordinate{Variable: candidates[i]}
		}
	}
	return nil
}

func (r role) fits(c *coordinate) bool { return r.among([]*netcdf.Variable{c.Variable}) != nil }

// given returns the coordinate that an option names. A dimension that has no variable counts its cells from 0.
func (l *layout) given(option, name string, otherwise *coordinate) (*coordinate, error) {
	if name == "" {
		return otherwise, nil
	}
	if v := l.file.Variable(name); v != nil && l.reaches(v) && (v.Type != netcdf.Text || option == "time" || option == "site") {
		return &coordinate{Variable: v}, nil
	}
	var names []string
	for _, d := range l.value.Dimensions {
		if names = append(names, d.Name); d.Name == name {
			return counter(d), nil
		}
	}
	return nil, fault.BadOption.Optionf(option, "is %.60q, which is not a coordinate of %q: its dimensions are %s", name, l.value.Name, fault.Quoted(names))
}

func counter(d netcdf.Dimension) *coordinate {
	return &coordinate{Variable: &netcdf.Variable{Name: d.Name, Type: netcdf.Int32, Dimensions: []netcdf.Dimension{d}}, counts: true}
}

// layoutOf reads no values.
func layoutOf(f *netcdf.File, value *netcdf.Variable, o Options) (*layout, error) {
	l := &layout{file: f, value: value, routes: routesOf(f, value)}
	candidates := l.candidates()
	l.x, l.y = longitude.among(candidates), latitude.among(candidates)
	if x, y := easting.among(candidates), northing.among(candidates); l.x == nil || l.y == nil || o.Planar && x != nil && y != nil {
		l.x, l.y = x, y
	}
	l.time, l.site = timeRole.among(candidates), siteRole.among(candidates)
	for _, d := range value.Dimensions {
		if among(strings.ToLower(path.Base(d.Name)), timeNames) && d.Length > 1 && (l.time == nil || len(l.time.Dimensions) == 0) {
			l.time = counter(d)
		}
	}
	var errs [4]error
	l.x, errs[0] = l.given("x", o.X, l.x)
	l.y, errs[1] = l.given("y", o.Y, l.y)
	l.time, errs[2] = l.given("time", o.Time, l.time)
	l.site, errs[3] = l.given("site", o.Site, l.site)
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	if l.x == nil || l.y == nil {
		return nil, fault.BadFile.Errorf("%q has no longitude and latitude, and no x and y: name its coordinates, or two of its dimensions, with the options x and y", value.Name)
	}
	if o.Timeless {
		l.time = nil
	}
	for _, v := range f.Variables {
		if lists(value, "grid_mapping", v) && lower(v, "grid_mapping_name") != "" {
			l.mapping = v
		}
	}
	l.degrees = o.Geographic || longitude.fits(l.x) && latitude.fits(l.y) || l.isRotated()
	if longitude.fits(l.y) && latitude.fits(l.x) && !o.Planar {
		return nil, fault.BadOption.Errorf("x is %q and y is %q: swap them, as x must be the longitude", l.x.Name, l.y.Name)
	}
	for _, v := range candidates {
		vertical := lower(v, "axis") == "z" || lower(v, "positive") != "" || among(lower(v, "standard_name"), "height altitude surface_altitude depth")
		if vertical && v.Type != netcdf.Text && len(v.Dimensions) > 0 && !isAxis(v) && lists(value, "coordinates", v) {
			l.heights = append(l.heights, &coordinate{Variable: v})
		}
	}
	return l, nil
}

func (l *layout) isRotated() bool {
	return l.mapping != nil && lower(l.mapping, "grid_mapping_name") == "rotated_latitude_longitude" && !longitude[0](l.x.Variable) && !l.x.counts
}

// projection names the map projection of planar x and y, if the file does.
func (l *layout) projection() string {
	if l.degrees || l.mapping == nil {
		return ""
	}
	return lower(l.mapping, "grid_mapping_name")
}

// axesOf lists the value's axes along which some coordinates change, in order.
func (l *layout) axesOf(coordinates ...*coordinate) (axes []int) {
	for _, c := range coordinates {
		for i := 0; c != nil && i < len(c.Dimensions); i++ {
			axes = append(axes, l.routes[c.Dimensions[i]].axis)
		}
	}
	slices.Sort(axes)
	return slices.Compact(axes)
}

// isGrid reports whether x and y each have an axis of their own.
func (l *layout) isGrid() bool {
	return len(l.x.Dimensions) == 1 && len(l.y.Dimensions) == 1 && len(l.axesOf(l.x, l.y)) == 2
}
