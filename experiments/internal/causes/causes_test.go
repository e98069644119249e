package causes

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"pdcover/internal/table"
)

const header = "family,params,cost,opt,opt_status,opt_bound,lp,lp_status,dual,offset\n"

func TestSplit(t *testing.T) {
	const none = -1
	for _, c := range []struct {
		line  string
		parts [parts]float64
		cause int
	}{
		{"a,,60,12,optimal,12,4,optimal,2,", [parts]float64{5, 1, 3, 1, 2}, answer},
		{"a,,50,2,optimal,2,-6,optimal,-8,-10", [parts]float64{5, 1, 3, 1, 2}, answer},
		{"a,,12,12,published,5,4,optimal,2,", [parts]float64{1, 1, 3, 1, 2}, relaxation},
		// The optimum may be 4, which blames the answer, or 12, which blames the relaxation.
		{"a,,12,12,upper-bound,4,4,optimal,2,", [parts]float64{1, 3, 1, 1, 2}, none},
		// The LP may be 4 or 12.
		{"a,,12,12,optimal,12,4,lower-bound,2,", [parts]float64{1, 1, 1, 3, 2}, none},
		{"a,,12,12,optimal,12,8,lower-bound,2,", [parts]float64{1, 1, 1, 1.5, 4}, dual},
	} {
		rows, err := table.Unmarshal[row]([]byte(header + c.line))
		if err != nil {
			t.Fatal(err)
		}
		s, _ := splitOf(rows[0])
		cause, sure := s.mainCause()
		if !sure {
			cause = none
		}
		for i := range s.parts {
			s.parts[i] = math.Exp(s.parts[i])
		}
		if !cmp.Equal(c.parts, s.parts, cmpopts.EquateApprox(1e-12, 0)) || cause != c.cause {
			t.Errorf("%s: parts %v and cause %d, want %v and %d", c.line, s.parts, cause, c.parts, c.cause)
		}
	}
}

func TestEitherSourceSuffices(t *testing.T) {
	random := &fstest.MapFile{Data: []byte(header +
		"f,k=1 n=10,9,1,optimal,1,1,optimal,1,\n" + // a small size
		"f,k=1 n=900,9,9,optimal,9,1,lower-bound,1,\nf,k=2 n=900,1,1,optimal,1,1,optimal,1,\n" + // the first is all open
		"f,k=1 n=200,2,2,optimal,2,2,optimal,1,\nf,k=1 n=200,8,8,optimal,8,8,optimal,1,\nf,k=2 n=200,1,1,optimal,1,1,optimal,1,\n")}
	files := &fstest.MapFile{Data: []byte(header + "rail,a,3,1,optimal,1,1,optimal,1,\nrail,b,,,skipped,,,skipped,,\n")}
	released := &fstest.MapFile{Data: []byte("family,cost,opt,opt_status,lp,lp_status,dual\nrail,3,2,published,,skipped,1\n")}
	for want, results := range map[string]fstest.MapFS{
		"":                                 {"files.csv": released},
		"f k=1 (200),f k=2 (900)":          {"random.csv": random, "files.csv": released},
		"rail (1)":                         {"files.csv": files},
		"rail (1),f k=1 (200),f k=2 (900)": {"random.csv": random, "files.csv": files},
	} {
		sec, err := present(results)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, f := range sec.Figures {
			for _, p := range f.Chart.Panels {
				names = append(names, p.Y.Categories...)
			}
			if _, err := f.Chart.PDF(); err != nil {
				t.Error(err)
			}
		}
		if got := strings.Join(names, ","); got != want {
			t.Errorf("bars %q, want %q", got, want)
		}
		if text := strings.Join(sec.Findings, " "); (results["random.csv"] != nil) != strings.Contains(text, "the dual on f k=1 (4.00 of 4.00)") {
			t.Errorf("the findings are %q", text)
		}
	}
}
