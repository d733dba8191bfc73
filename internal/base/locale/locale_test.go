package locale

import (
	"testing"
	"time"
)

// The bytes are those that iconv writes.
func TestEveryEncodingDecodes(t *testing.T) {
	samples := map[string][2]string{
		"gbk": {"\xbe\xad\xb6\xc8", "经度"}, "shift_jis": {"\x8c\x6f\x93\x78", "経度"}, "euc-kr": {"\xb0\xe6\xb5\xb5", "경도"},
		"big5": {"\xb8\x67\xab\xd7", "經度"}, "euc-jp": {"\xb7\xd0\xc5\xd9", "経度"},
		"windows-1251": {"\xe4\xe0\xf2\xe0", "дата"}, "windows-1250": {"\xa3\xf3d\x9f", "Łódź"},
	}
	for _, name := range Encodings {
		if got, ok := Decode(name, []byte(samples[name][0])); !ok || got == "" || got != samples[name][1] {
			t.Errorf("%s gave %q", name, got)
		}
	}
}

func TestNamesAreTheSameInAnyForm(t *testing.T) {
	if !Same("Évora", "e\u0301vora") || !Same("ＡＢ１", "ab1") || Same("Évora", "Evora") {
		t.Error("a form of a name counted, or an accent did not")
	}
}

func TestZonesFollowSummerTime(t *testing.T) {
	change := float64(time.Date(2024, 3, 10, 7, 0, 0, 0, time.UTC).Unix())
	if zone := ZoneCalled("America/New_York"); zone(change-1) != -5*3600 || zone(change) != -4*3600 || ZoneCalled("Mars/Olympus") != nil {
		t.Errorf("New York goes from %v to %v", zone(change-1), zone(change))
	}
}
