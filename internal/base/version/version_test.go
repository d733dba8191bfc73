package version

import (
	"os"
	"regexp"
	"testing"
)

func TestEveryFileNamesTheSameVersion(t *testing.T) {
	field := regexp.MustCompile(`(?m)^ *"?version"?: "?([^",\s]+)`)
	for _, name := range []string{"package.json", "package-lock.json", "CITATION.cff"} {
		text, err := os.ReadFile("../../../" + name)
		if err != nil {
			t.Fatal(err)
		}
		if found := field.FindSubmatch(text); found == nil || string(found[1]) != Number {
			t.Errorf("%s has %q, want version %s", name, found, Number)
		}
	}
}
