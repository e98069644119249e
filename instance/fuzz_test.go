package instance

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"pdcover/solver"
)

func FuzzJSON(f *testing.F)     { fuzzFormat(f, "json") }
func FuzzORLib(f *testing.F)    { fuzzFormat(f, "orlib") }
func FuzzRail(f *testing.F)     { fuzzFormat(f, "rail") }
func FuzzTriple(f *testing.F)   { fuzzFormat(f, "triple") }
func FuzzStein(f *testing.F)    { fuzzFormat(f, "stein") }
func FuzzDIMACS(f *testing.F)   { fuzzFormat(f, "dimacs") }
func FuzzMPS(f *testing.F)      { fuzzFormat(f, "mps") }
func FuzzCSV(f *testing.F)      { fuzzFormat(f, "csv") }
func FuzzSTP(f *testing.F)      { fuzzFormat(f, "stp") }
func FuzzHGR(f *testing.F)      { fuzzFormat(f, "hgr") }
func FuzzDS(f *testing.F)       { fuzzFormat(f, "ds") }
func FuzzKnapsack(f *testing.F) { fuzzFormat(f, "knapsack") }
func FuzzPisinger(f *testing.F) { fuzzFormat(f, "pisinger") }

// fuzzFormat reads data as one format. Where that fails, the search for a hint
// runs the detection and the other readers on it too.
func fuzzFormat(f *testing.F, format string) {
	for _, name := range sampleNames() {
		if samples[name].format != format {
			continue
		}
		text := sampleText(f, name)
		f.Add([]byte(text))
		for _, variation := range []string{"gzip", "tar.xz", "UTF-16LE", "CR", "title", "exponent"} {
			f.Add([]byte(variations[variation](text)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		checkReading(t, len(data), func() ([]Instance, error) {
			return Read(bytes.NewReader(data), "f", Options{Format: format})
		})
	})
}

func FuzzMineLib(f *testing.F) {
	f.Add(sampleText(f, "mine.cpit"), sampleText(f, "mine.prec"))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, cpit, prec string) {
		save(t, dir, "a.prec", prec)
		path := save(t, dir, "a.cpit", cpit)
		checkReading(t, len(cpit)+len(prec), func() ([]Instance, error) { return ReadFile(path, Options{Format: "minelib"}) })
	})
}

func FuzzOptima(f *testing.F) {
	f.Add([]byte(sampleText(f, "optima.csv")))
	f.Add([]byte("sep=;\nOptimum;File\n1.234,5;a\n"))
	in := Instance{Format: "knapsack", Problem: samples["knapsack.txt"].want[0]}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := load(bytes.NewReader(data))
		if err != nil {
			return
		}
		var o *Optima
		checkMemory(t, len(text), func() { o, err = parseOptima(text) })
		if err != nil {
			return
		}
		for file, row := range o.rows {
			o.Lookup(file, in)
			if again, err := parseLocalNumber(row.value.String(), mark{}); fitsDigits(row.value) && (err != nil || !again.Equal(row.value)) {
				t.Errorf("%v is read back as %v, %v", row.value, again, err)
			}
		}
	})
}

// checkMemory allows what the limits allow: unlisted elements, a free expansion, and
// a multiple of the size.
func checkMemory(t *testing.T, size int, read func()) {
	if used := allocated(read); used > 100e6+2000*uint64(size) {
		t.Errorf("%d bytes took %d to read", size, used)
	}
}

// checkReading checks that reading fails with an *Error or gives problems that are
// valid, survive being written, and can be solved.
func checkReading(t *testing.T, size int, read func() ([]Instance, error)) {
	const solvable, comparable = 12, 1000
	var instances []Instance
	var err error
	if checkMemory(t, size, func() { instances, err = read() }); err != nil {
		refused(t, err)
		return
	}
	if len(instances) == 0 {
		t.Fatal("no instance and no error")
	}
	for _, in := range instances {
		p := in.Problem
		if err := p.Validate(); err != nil {
			t.Fatalf("an invalid problem was read: %v", err)
		}
		// A demand that is a sum of a file's numbers can have too many digits to write.
		if p.Size() <= comparable && (in.Format == "json" || !errors.Is(Write(io.Discard, p), ErrLimit)) {
			roundTrip(t, p)
		}
		if p.Size() > solvable {
			continue
		}
		sol, err := solver.Solve(p, solver.Options{})
		if factor := p.Guarantee().Factor; factor == nil {
			continue // listed rows need not be a greedy system
		} else if _, infeasible := errors.AsType[*solver.InfeasibleError](err); !infeasible &&
			(err != nil || sol.Cost.Less(sol.Dual) || factor.Mul(sol.Dual).Less(sol.Cost)) {
			t.Errorf("%+v, %v", sol, err)
		}
	}
}
