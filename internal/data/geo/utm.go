package geo

import "math"

// ByEPSG returns the projection from degrees to metres that has this code, if it is a zone of UTM on WGS 84,
// NAD83, ETRS89, SIRGAS 2000 or GDA. Those datums agree to within two metres.
func ByEPSG(code int) (project func(longitude, latitude float64) (x, y float64), known bool) {
	const south = 1e7
	for _, run := range []struct {
		first, last, firstZone int
		falseNorthing          float64
	}{
		{32601, 32660, 1, 0}, {32701, 32760, 1, south}, {26901, 26923, 1, 0}, {25828, 25838, 28, 0},
		{31965, 31976, 11, 0}, {31977, 31985, 17, south}, {28348, 28358, 48, south}, {7846, 7859, 46, south},
	} {
		if code >= run.first && code <= run.last {
			meridian := float64(6*(code-run.first+run.firstZone) - 183)
			return func(longitude, latitude float64) (float64, float64) {
				x, y := transverseMercator(longitude-meridian, latitude)
				return 500_000 + x, run.falseNorthing + y
			}, true
		}
	}
	return nil, false
}

// transverseMercator is Krüger's series to the third order, with the scale of UTM. Longitudes count from the central meridian.
func transverseMercator(longitude, latitude float64) (x, y float64) {
	const (
		flattening = 1 / 298.257223563
		n          = flattening / (2 - flattening)
		radius     = 0.9996 * 6378137 / (1 + n) * (1 + n*n/4)
	)
	eccentricity, sinLat := 2*math.Sqrt(n)/(1+n), math.Sin(latitude*radian)
	conformal := math.Sinh(math.Atanh(sinLat) - eccentricity*math.Atanh(eccentricity*sinLat))
	sinLon, cosLon := math.Sincos(longitude * radian)
	xi, eta := math.Atan2(conformal, cosLon), math.Atanh(sinLon/math.Hypot(1, conformal))
	x, y = eta, xi
	for j, alpha := range [3]float64{n/2 - 2*n*n/3 + 5*n*n*n/16, 13*n*n/48 - 3*n*n*n/5, 61 * n * n * n / 240} {
		k := float64(2*j + 2)
		x, y = x+alpha*math.Cos(k*xi)*math.Sinh(k*eta), y+alpha*math.Sin(k*xi)*math.Cosh(k*eta)
	}
	return radius * x, radius * y
}
