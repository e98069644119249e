package experiments

import (
	"bytes"
	"testing"
	"testing/fstest"
)

// A CSV that a user has cut down must still be drawn.
func TestPresentWithoutRows(t *testing.T) {
	results := fstest.MapFS{}
	for _, name := range []string{"tightness.csv", "table1.csv", "table1-instances.csv", "files.csv", "scaling.csv"} {
		results[name] = &fstest.MapFile{Data: []byte("family,application\nunknown,unknown\n")}
	}
	for _, listed := range studies {
		if results[listed.Name+".csv"] == nil {
			continue
		}
		s, err := listed.Present(results)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range s.Figures {
			if svg, err := f.Chart.SVG(); err != nil || bytes.Contains(svg, []byte("NaN")) {
				t.Errorf("%s: NaN, or the error %v", f.Name, err)
			}
		}
	}
}
