package experiments

import (
	"bytes"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/rat"
)

// exactResults runs a study's tasks in turn, without the rounding of a CSV.
func exactResults[R any](t *testing.T, s study[R], c Config) []R {
	t.Helper()
	c.Timeout = defaultTimeout
	tasks, err := s.plan(c)
	if err != nil {
		t.Fatal(err)
	}
	results := make([]R, len(tasks))
	for i, task := range tasks {
		if results[i], err = task.run(t.Context()); err != nil {
			t.Fatalf("%s: %v", task.id, err)
		}
	}
	return results
}

// studyCSV reads a CSV that a run wrote into the folder out.
func studyCSV[Row any](t *testing.T, out, name string) []Row {
	t.Helper()
	rows, err := table.Read[Row](os.DirFS(filepath.Join(out, "results")), name)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestTightnessValues(t *testing.T) {
	records := exactResults(t, tightnessStudy, Config{Engine: "embedded"})
	expect := func(r Record, name string, got table.Num, num, den int64) {
		t.Helper()
		if want := table.Of(rat.Frac(num, den)); !got.Equal(want) {
			t.Errorf("%s %s: %s = %v, want %v", r.Family, r.Params, name, got, want)
		}
	}
	each := func(s ladder, check func(v int64, r Record)) {
		t.Helper()
		points := s.points(records)
		if len(points) < len(s.values) {
			t.Errorf("%s %s: %d records for %d values", s.family, s.params, len(points), len(s.values))
		}
		for _, p := range points {
			check(int64(p.value), p.Record)
		}
	}

	t.Run("linear-gap", func(t *testing.T) {
		lp := map[int64][2]int64{4: {3, 2}, 6: {9, 5}, 8: {2, 1}, 10: {35, 16}, 12: {7, 3}, 16: {28, 11}, 20: {35, 13}}
		rounded := map[int64]float64{64: 3.351351, 256: 3.762963}
		each(linearGapLadder, func(n int64, r Record) {
			expect(r, "cost", r.Cost, n/2, 1)
			expect(r, "OPT", r.OPT, n/2, 1)
			if want, ok := lp[n]; ok {
				delta := int64(1) << (n/2 - 1)
				expect(r, "LP", r.LP, want[0], want[1])
				expect(r, "dual", r.Dual, 2*delta-1, delta)
				expect(r, "δ", r.Delta, delta, 1)
				expect(r, "bound", r.Bound, delta+1, 1)
			}
			if want, ok := rounded[n]; ok && !(math.Abs(coordinate(r.LP)-want) < 1e-6) {
				t.Errorf("n = %d: LP = %v, want %v", n, r.LP, want)
			}
		})
	})
	t.Run("delta-tight", func(t *testing.T) {
		check := func(r Record, delta, n int64) {
			for name, got := range map[string]table.Num{"cost": r.Cost, "LP": r.LP, "OPT": r.OPT} {
				expect(r, name, got, n*delta, 1)
			}
			expect(r, "dual", r.Dual, delta-1+n, 1)
			expect(r, "bound", r.Bound, delta, 1)
		}
		each(deltaSquareLadder, func(delta int64, r Record) { check(r, delta, delta) })
		each(deltaLongLadder, func(delta int64, r Record) { check(r, delta, 1000) })
		for i, s := range deltaGrowingLadders {
			each(s, func(n int64, r Record) { check(r, int64(i+2), n) })
		}
	})
	t.Run("products and knapsack-gap", func(t *testing.T) {
		each(kTightLadder, func(k int64, r Record) {
			for name, got := range map[string]table.Num{"cost": r.Cost, "LP": r.LP, "OPT": r.OPT, "k": r.K, "bound": r.Bound} {
				expect(r, name, got, k, 1)
			}
			expect(r, "dual", r.Dual, 1, 1)
		})
		each(starLadder, func(n int64, r Record) { expect(r, "cost", r.Cost, n, 1); expect(r, "dual", r.Dual, n, 1) })
		each(rawStarLadder, func(n int64, r Record) {
			if expect(r, "cost", r.Cost, n*(n+1), 2); r.Bound.String() != "" {
				t.Errorf("a bound of %v without the clean-up", r.Bound)
			}
		})
		each(ladder{family: "knapsack-gap", params: "demand=#", values: []int{10}}, func(_ int64, r Record) {
			expect(r, "textbook LP", r.LPNatural, 2, 1)
			expect(r, "LP", r.LP, 10, 1)
			expect(r, "OPT", r.OPT, 10, 1)
			expect(r, "cost", r.Cost, 11, 1)
		})
	})
	t.Run("closed forms of cost/OPT", func(t *testing.T) {
		for _, c := range []struct {
			family, params string
			num, den       int64
		}{
			{"tight-delta", "big=100 delta=4 n=5", 2000, 804},
			{"tight-knapsack", "big=10", 180, 101},
			{"tight-three", "big=100", 303, 103},
			{"tight-product", "big=100 k=4", 400, 101},
			{"tight-flow", "big=100", 4 * 99, 102},
			{"tight-flow-lines", "big=100 k=2", 8 * 99, 106},
			{"tight-flow-lines", "big=1000 k=4", 16 * 999, 1010},
			{"tight-precedence", "big=100 w=4", 400, 101},
			{"tight-steiner", "big=1000 n=40", 2000 * 39, 40 * 1001},
			{"tight-multicut", "big=100", 200, 101},
			{"tight-windows", "delta=3 n=24", 3*24 - 3, 24},
			{"tight-steiner-pairs", "big=1000 n=5", 9000, 1000 + 4*1001},
			{"tight-knapsack-two", "big=10", 20, 11},
		} {
			each(ladder{family: c.family, params: c.params, values: []int{0}}, func(_ int64, r Record) {
				expect(r, "cost/OPT", r.RatioOPT, c.num, c.den)
			})
		}
	})
	t.Run("each tight family reaches its bound", func(t *testing.T) {
		ladders := tightLadders()
		for _, s := range ladders {
			if share := maxOf(lastRecords(records, s), shareOfBound); !(coordinate(share) >= tightEnough && coordinate(share) <= 1) {
				t.Errorf("%s %s: share of the bound %v", s.family, s.params, share)
			}
		}
		for _, f := range generators.Families() {
			measured := slices.ContainsFunc(ladders, func(s ladder) bool { return s.family == f.Name })
			if f.Origin == generators.Tight && !measured && f.Name != "nested-boolean" { // that one is about cost/dual
				t.Errorf("%s is not in the study", f.Name)
			}
		}
		for _, r := range lastRecords(records, tightFlowLines.ladders...) {
			if !theoremTwo(r).Equal(r.Factor) {
				t.Errorf("%s: k(δ+1) = %v with k = %v, but the factor is %v", r.Params, theoremTwo(r), r.K, r.Factor)
			}
		}
	})
	t.Run("everything is proved", func(t *testing.T) {
		for _, r := range records {
			if r.LPStatus != lpbound.Optimal || r.OPTStatus != lpbound.Optimal {
				t.Errorf("%s %s: LP %s, OPT %s: %s", r.Family, r.Params, r.LPStatus, r.OPTStatus, r.Note)
			}
		}
	})
	t.Run("lp_solve agrees", func(t *testing.T) {
		if _, err := lpbound.Open("lpsolve"); err != nil {
			testenv.Missing(t, "lp_solve")
		}
		for i, r := range exactResults(t, tightnessStudy, Config{Engine: "lpsolve"}) {
			if diff := cmp.Diff(records[i], r); diff != "" {
				t.Errorf("%s %s: %s", r.Family, r.Params, diff)
			}
		}
	})
	t.Run("the findings follow the data", func(t *testing.T) {
		if got := strings.Join(tightnessFindings(records), " "); strings.Contains(got, "stay below") {
			t.Errorf("findings: %s", got)
		}
		worse := slices.Clone(records)
		for i, r := range worse {
			if r.Family == "tight-multicut" {
				worse[i].RatioOPT = table.OfInt(1)
			}
		}
		if got := strings.Join(tightnessFindings(worse), " "); !strings.Contains(got, "of their bound: tight-multicut.") {
			t.Errorf("findings: %s", got)
		}
	})
}

// A CSV that a user has cut down must still be drawn.
func TestPresentWithoutRows(t *testing.T) {
	results := fstest.MapFS{}
	for _, name := range []string{"tightness.csv", "table1.csv", table1RecordsFile, "files.csv", "scaling.csv"} {
		results[name] = &fstest.MapFile{Data: []byte("family,application\nunknown,unknown\n")}
	}
	for _, present := range []func(fs.FS) (section, error){presentTightness, presentTable1, presentFiles, presentScaling} {
		s, err := present(results)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range s.figures {
			if svg, err := f.chart.SVG(); err != nil || bytes.Contains(svg, []byte("NaN")) {
				t.Errorf("%s: NaN, or the error %v", f.name, err)
			}
		}
	}
}
