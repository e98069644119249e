package instance

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

var awkwardNames = []string{"=1+1", `<b> "a_b%" \`, "東京（１）\u00a0−", "two\nlines", "", "Müller"}

func TestNamesSurviveJSON(t *testing.T) {
	for file, s := range samples {
		p := s.want[0]
		names := slices.Repeat(awkwardNames, p.Size())[len(file)%2:][:p.Size()]
		var b bytes.Buffer
		must(0, WriteNamed(&b, p, names))
		got, err := Read(&b, file+".json", Options{})
		if expect(t, got, err, one("json", p)); !slices.Equal(got[0].Names, names) {
			t.Errorf("%s: names %q, want %q", file, got[0].Names, names)
		}
		if WriteNamed(&b, p, append(names, "more")) == nil {
			t.Errorf("%s: a name too many was written", file)
		}
	}
}

func TestWrongNames(t *testing.T) {
	for names, want := range map[string]string{`["a"]`: "names: the list has 1 name for 3", `[]`: "0 names", `["a", 2, "c"]`: "names[1]"} {
		_, err := readString(strings.Replace(sampleText(t, "set-cover.json"), `"cost"`, `"names": `+names+`, "cost"`, 1), Options{})
		refused(t, err, want)
	}
}
