package numeral

import "testing"

func TestDecimal(t *testing.T) {
	for _, c := range []struct {
		value  float64
		places int
		want   string
	}{
		{0, 0, "0"}, {999.4, 0, "999"}, {999.6, 0, "1,000"}, {123456, 0, "123,456"}, {-1234567.891, 2, "−1,234,567.89"},
		{1.001, 2, "1.00"}, {-0.004, 2, "0.00"}, {-0.25, 2, "−0.25"}, {0.12345, 5, "0.12345"},
	} {
		if got := Decimal(c.value, c.places); got != c.want {
			t.Errorf("%v to %d places is %q, want %q", c.value, c.places, got, c.want)
		}
	}
}
