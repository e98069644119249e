package tightness

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/study"
	"pdcover/experiments/internal/studytest"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
)

func TestTightnessValues(t *testing.T) {
	records := studytest.Results(t, Study, study.Config{Engine: "embedded"})
	expect := func(r measure.Record, name string, got table.Num, num, den int64) {
		t.Helper()
		if want := table.Of(rat.Frac(num, den)); !got.Equal(want) {
			t.Errorf("%s %s: %s = %v, want %v", r.Family, r.Params, name, got, want)
		}
	}
	each := func(s ladder.Ladder, check func(v int64, r measure.Record)) {
		t.Helper()
		points := pointsOf(s, records)
		if len(points) < len(s.Values) {
			t.Errorf("%s %s: %d records for %d values", s.Family, s.Params, len(points), len(s.Values))
		}
		for _, p := range points {
			check(int64(p.value), p.Record)
		}
	}

	t.Run("linear-gap", func(t *testing.T) {
		lp := map[int64][2]int64{4: {3, 2}, 6: {9, 5}, 8: {2, 1}, 10: {35, 16}, 12: {7, 3}, 16: {28, 11}, 20: {35, 13}}
		rounded := map[int64]float64{64: 3.351351, 256: 3.762963}
		each(linearGapLadder, func(n int64, r measure.Record) {
			expect(r, "cost", r.Cost, n/2, 1)
			expect(r, "OPT", r.OPT, n/2, 1)
			if want, ok := lp[n]; ok {
				delta := int64(1) << (n/2 - 1)
				expect(r, "LP", r.LP, want[0], want[1])
				expect(r, "dual", r.Dual, 2*delta-1, delta)
				expect(r, "δ", r.Delta, delta, 1)
				expect(r, "bound", r.Bound, delta+1, 1)
			}
			if want, ok := rounded[n]; ok && !(math.Abs(table.OrNaN(r.LP)-want) < 1e-6) {
				t.Errorf("n = %d: LP = %v, want %v", n, r.LP, want)
			}
		})
	})
	t.Run("delta-tight", func(t *testing.T) {
		check := func(r measure.Record, delta, n int64) {
			for name, got := range map[string]table.Num{"cost": r.Cost, "LP": r.LP, "OPT": r.OPT} {
				expect(r, name, got, n*delta, 1)
			}
			expect(r, "dual", r.Dual, delta-1+n, 1)
			expect(r, "bound", r.Bound, delta, 1)
		}
		each(deltaSquareLadder, func(delta int64, r measure.Record) { check(r, delta, delta) })
		each(deltaLongLadder, func(delta int64, r measure.Record) { check(r, delta, 1000) })
		for i, s := range deltaGrowingLadders {
			each(s, func(n int64, r measure.Record) { check(r, int64(i+2), n) })
		}
	})
	t.Run("products and knapsack-gap", func(t *testing.T) {
		each(kTightLadder, func(k int64, r measure.Record) {
			for name, got := range map[string]table.Num{"cost": r.Cost, "LP": r.LP, "OPT": r.OPT, "k": r.K, "bound": r.Bound} {
				expect(r, name, got, k, 1)
			}
			expect(r, "dual", r.Dual, 1, 1)
		})
		each(starLadder, func(n int64, r measure.Record) { expect(r, "cost", r.Cost, n, 1); expect(r, "dual", r.Dual, n, 1) })
		each(rawStarLadder, func(n int64, r measure.Record) {
			if expect(r, "cost", r.Cost, n*(n+1), 2); r.Bound.String() != "" {
				t.Errorf("a bound of %v without the clean-up", r.Bound)
			}
		})
		each(ladder.Ladder{Family: "knapsack-gap", Params: "demand=#", Values: []int{10}}, func(_ int64, r measure.Record) {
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
			each(ladder.Ladder{Family: c.family, Params: c.params, Values: []int{0}}, func(_ int64, r measure.Record) {
				expect(r, "cost/OPT", r.RatioOPT, c.num, c.den)
			})
		}
	})
	t.Run("each tight family reaches its bound", func(t *testing.T) {
		ladders := ladder.Tight()
		for _, s := range ladders {
			if share := table.MaxOf(lastRecords(records, s), shareOfBound); !(table.OrNaN(share) >= ladder.TightEnough && table.OrNaN(share) <= 1) {
				t.Errorf("%s %s: share of the bound %v", s.Family, s.Params, share)
			}
		}
		for _, f := range generators.Families() {
			measured := slices.ContainsFunc(ladders, func(s ladder.Ladder) bool { return s.Family == f.Name })
			// These approach factors of our own, which are below the paper's.
			own := slices.Contains([]string{"nested-boolean", "tight-boolean", "tight-chain-cleanup", "geometric-boolean"}, f.Name)
			if f.Origin == generators.Tight && !measured && !own {
				t.Errorf("%s is not in the study", f.Name)
			}
		}
		for _, r := range lastRecords(records, ladder.FlowLines.Ladders...) {
			if !theoremTwo(r).Equal(r.Factor) {
				t.Errorf("%s: k(δ+1) = %v with k = %v, but the factor is %v", r.Params, theoremTwo(r), r.K, r.Factor)
			}
		}
	})
	t.Run("tight-boolean reaches f(δ)+a", func(t *testing.T) {
		for a, ladders := range booleanLadders {
			for _, s := range ladders {
				each(s, func(n int64, r measure.Record) {
					expect(r, "OPT", r.OPT, n, 1)
					factor := ladder.BooleanFactor(table.OrNaN(r.Delta)) + float64(a)
					if share := table.OrNaN(r.RatioOPT) / factor; !(share >= ladder.TightEnough && share <= 1 && math.Abs(table.OrNaN(r.BoundBest)-factor) < 2e-9) {
						t.Errorf("%s: cost/OPT %v, best bound %v, f(δ)+a = %v", r.Params, r.RatioOPT, r.BoundBest, factor)
					}
				})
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
		for i, r := range studytest.Results(t, Study, study.Config{Engine: "lpsolve"}) {
			if diff := cmp.Diff(records[i], r); diff != "" {
				t.Errorf("%s %s: %s", r.Family, r.Params, diff)
			}
		}
	})
	t.Run("the findings follow the data", func(t *testing.T) {
		if got := strings.Join(findingsOf(records), " "); strings.Contains(got, "stay below") {
			t.Errorf("findings: %s", got)
		}
		worse := slices.Clone(records)
		for i, r := range worse {
			if r.Family == "tight-multicut" {
				worse[i].RatioOPT = table.OfInt(1)
			}
		}
		if got := strings.Join(findingsOf(worse), " "); !strings.Contains(got, "of their bound: tight-multicut.") {
			t.Errorf("findings: %s", got)
		}
	})
}

func TestAutoMeansLPSolve(t *testing.T) {
	if _, err := lpbound.Open("lpsolve"); err != nil {
		testenv.Missing(t, "lp_solve")
	}
	for flag, want := range map[string]string{"auto": "lpsolve", "embedded": "embedded"} {
		var log strings.Builder
		c := study.Config{Out: t.TempDir(), Engine: flag, Shard: study.Shard{Index: 1, Count: 1000}, Stderr: &log}
		if err := studytest.Run(t, Study, c); err != nil || !strings.Contains(log.String(), "engine "+want) {
			t.Errorf("-engine %s: %v\n%s", flag, err, &log)
		}
	}
}
