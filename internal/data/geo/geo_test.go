package geo

import (
	"math"
	"math/rand/v2"
	"testing"
)

// greatCircle gives the distance by the haversine formula, and the navigator's initial bearing.
func greatCircle(lon1, lat1, lon2, lat2 float64) (km, bearing float64) {
	east, from, to := (lon2-lon1)*radian, lat1*radian, lat2*radian
	h := math.Pow(math.Sin((to-from)/2), 2) + math.Cos(from)*math.Cos(to)*math.Pow(math.Sin(east/2), 2)
	bearing = math.Atan2(math.Sin(east), math.Cos(from)*math.Tan(to)-math.Sin(from)*math.Cos(east))
	return 2 * 6371.0088 * math.Asin(math.Sqrt(h)), bearing / radian
}

func TestDistancesAndBearingsFromTheCentreAreTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	anywhere := func() (float64, float64) { return 360*random.Float64() - 180, 178*random.Float64() - 89 }
	for range 1000 {
		lon0, lat0 := anywhere()
		lon, lat := anywhere()
		p := About(lon0, lat0)
		x, y := p.Forward(lon, lat)
		km, bearing := math.Hypot(x, y), math.Atan2(x, y)/radian
		wantKm, wantBearing := greatCircle(lon0, lat0, lon, lat)
		if !(math.Abs(km-wantKm) <= 1e-6) || !(math.Abs(math.Remainder(bearing-wantBearing, 360)) <= 1e-8) {
			t.Fatalf("from (%v, %v), (%v, %v) is %v km at %v°, want %v at %v°", lon0, lat0, lon, lat, km, bearing, wantKm, wantBearing)
		}
		if gotLon, gotLat := p.Inverse(x, y); !(math.Abs(gotLon-lon) <= 1e-8) || !(math.Abs(gotLat-lat) <= 1e-8) {
			t.Fatalf("(%v, %v) came back as (%v, %v)", lon, lat, gotLon, gotLat)
		}
	}
}

func TestCentreAcrossTheDateLine(t *testing.T) {
	if lon, lat := Centre([]float64{178, -176}, []float64{-10, 10}); lon != -179 || lat != 0 {
		t.Errorf("the centre is (%v, %v)", lon, lat)
	}
}
