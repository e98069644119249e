package solver_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// listed returns the system whose rows are coefficients followed by a rank.
func listed(t testing.TB, rows ...[]int64) *explicit.Rows {
	t.Helper()
	n := len(rows[0]) - 1
	sys := explicit.NewRows(n)
	for _, row := range rows {
		if err := sys.Add(rat.Ints(row[:n]...), rat.Int(row[n])); err != nil {
			t.Fatal(err)
		}
	}
	return sys
}

func failing(t testing.TB, sys solver.System) []solver.Property {
	t.Helper()
	report, err := solver.Check(sys)
	if err != nil || len(report.Unchecked) > 0 {
		t.Fatalf("Check: %v, unchecked %v", err, report.Unchecked)
	}
	var failed []solver.Property
	for _, f := range report.Failures {
		failed = append(failed, f.Property)
	}
	return failed
}

// Each system breaks one of the paper's properties, and the greedy fails on it.
func TestEachPropertyIsNeeded(t *testing.T) {
	for name, c := range map[string]struct {
		rows  [][]int64
		cost  []int64
		fails []solver.Property
		x     []int64
	}{
		"P1": {[][]int64{{2, 1, 2}, {1, 0, 2}, {0, 1, -2}}, []int64{1, 2}, []solver.Property{solver.P1}, []int64{1, 0}},
		"P2": {[][]int64{{1, 1, 10}, {5, 0, 5}, {0, 5, 5}}, []int64{1, 6}, []solver.Property{solver.P2}, []int64{5, 1}},
		"P3": {[][]int64{{0, 1, 0, 2}, {0, 0, 1, 1}, {1, 1, 1, 3}}, []int64{1, 2, 3}, []solver.Property{solver.P3}, []int64{1, 2, 0}},
		"P4": {[][]int64{{10, 10, 20}, {5, 0, 10}, {0, 5, 10}}, []int64{5, 6}, []solver.Property{solver.P4, solver.P5}, []int64{1, 2}},
		"P5": {[][]int64{{1, 0, 2}, {2, 1, 2}}, []int64{1, 1}, []solver.Property{solver.P5}, []int64{1, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			p := &explicit.System{Cost: rat.Ints(c.cost...), Rows: listed(t, c.rows...)}
			if got := failing(t, p.Rows); !slices.Equal(got, c.fails) {
				t.Errorf("%v fail, want %v", got, c.fails)
			}
			s, err := solver.Solve(p, solver.Options{})
			if _, ok := errors.AsType[*solver.ViolationError](err); !ok || !slices.Equal(s.X, rat.Ints(c.x...)) {
				t.Fatalf("Solve = %+v, %v; want the infeasible %v", s, err, c.x)
			}
			if a := solver.Analyze(p, s, 0); a.Bound != nil || a.Defect == nil {
				t.Errorf("Analyze claims a bound: %+v", a)
			}
		})
	}
}

// byDefinition decides P1–P5 for rows that are closed under union, from the
// paper's wording and without any of the short cuts in Check.
func byDefinition(sys solver.System, rows []solver.Set) []solver.Property {
	inside := func(s solver.Set) (largest solver.Set) {
		for _, row := range rows {
			if row.SubsetOf(s) {
				largest = largest.Union(row)
			}
		}
		return largest
	}
	meet := func(s, t solver.Set) solver.Set { return inside(s.Intersect(t)) }
	slope := func(s, below solver.Set, e int) rat.Rat { return sys.Rank(s).Sub(sys.Rank(below)).Quo(sys.Coef(s, e)) }
	var failed []solver.Property
	failIf := func(p solver.Property, broken bool) {
		if broken {
			failed = append(failed, p)
		}
	}
	for _, s := range rows {
		for _, t := range rows {
			for e := range t.Minus(meet(s, t)).All() {
				failIf(solver.P4, slope(s.Union(t), s, e).Less(slope(t, meet(s, t), e)))
			}
			if !s.SubsetOf(t) {
				continue
			}
			failIf(solver.P1, sys.Rank(t).Less(sys.Rank(s)))
			for e := range s.All() {
				failIf(solver.P2, sys.Coef(t, e).Less(sys.Coef(s, e)))
				failIf(solver.P5, slope(t, inside(t.Without(e)), e).Less(slope(s, inside(s.Without(e)), e)))
			}
			for _, u := range rows {
				failIf(solver.P3, s.Union(meet(u, t)) != meet(s.Union(u), t))
			}
		}
	}
	slices.Sort(failed)
	return slices.Compact(failed)
}

func TestCheckAgreesWithTheDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	holds, fails := map[solver.Property]int{}, map[solver.Property]int{}
	const trials = 3000
	for range trials {
		n := 1 + rng.IntN(4)
		masks := []int{0}
		for i := range n + rng.IntN(2) {
			generator := []int{1 << (i % n), rng.IntN(1 << n)}[rng.IntN(2)]
			for _, m := range masks {
				masks = append(masks, m|generator)
			}
		}
		slices.Sort(masks)
		var rows [][]int64
		noise, vary := rng.Int64N(4), rng.Int64N(2)
		for _, m := range slices.Compact(masks) {
			row, size := make([]int64, n+1), int64(0)
			for e := range n {
				row[e] = int64(m>>e&1) * (2 + rng.Int64N(vary+1))
				size += int64(m >> e & 1)
			}
			row[n] = size*size - rng.Int64N(noise+1)
			rows = append(rows, row)
		}
		sys := listed(t, rows...)
		sets, _ := solver.Rows(sys, 0)
		got, want := failing(t, sys), byDefinition(sys, sets)
		if !slices.Equal(got, want) {
			t.Fatalf("rows %v: %v fail, want %v", rows, got, want)
		}
		for p := solver.P1; p <= solver.P5; p++ {
			if slices.Contains(want, p) {
				fails[p]++
			} else {
				holds[p]++
			}
		}
	}
	for p := solver.P1; p <= solver.P5; p++ {
		if holds[p] < 20 || fails[p] < 20 {
			t.Errorf("%v held %d times and failed %d times: too one-sided to test it", p, holds[p], fails[p])
		}
	}
}

func TestSymmetricShortCutsAgreeWithListing(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	greedy := 0
	for range 1500 {
		n := rng.IntN(6)
		ranks, cost := []rat.Rat{rat.Int(-rng.Int64N(4))}, make([]rat.Rat, n)
		for size := range n {
			ranks = append(ranks, ranks[size].Add(rat.Frac(int64(2*size)+rng.Int64N(5)-1, 2)))
			cost[size] = rat.Int(rng.Int64N(4))
		}
		sym := solver.Symmetric{Support: solver.FullSet(n), A: rat.Frac(1+rng.Int64N(5), 2), R: func(size int) rat.Rat { return ranks[size] }}
		quick := &solver.View{Cost: cost, Systems: []solver.System{sym}}
		slow := &solver.View{Cost: cost, Systems: []solver.System{solver.Boolean{Support: sym.Support, R: sym.Rank, A: sym.Coef}}}
		failed := failing(t, sym)
		if want := failing(t, slow.Systems[0]); !slices.Equal(failed, want) {
			t.Fatalf("ranks %v: %v fail, want %v", ranks, failed, want)
		}
		if len(failed) > 0 {
			continue
		}
		greedy++
		got, _ := solver.Characterize(quick, 0)
		if want, err := solver.Characterize(slow, 0); err != nil || got != want {
			t.Fatalf("ranks %v: parameters %+v, want %+v, %v", ranks, got, want, err)
		}
		run := &solver.Run{X: make([]rat.Rat, n)}
		for _, e := range rng.Perm(n) {
			run.X[e], run.Order = rat.Int(rng.Int64N(6)), append(run.Order, int32(e))
		}
		feasible := solver.Feasible(slow, run.X) == nil
		if (solver.Feasible(quick, run.X) == nil) != feasible || feasible && !slices.Equal(solver.Cleanup(quick, run), solver.Cleanup(slow, run)) {
			t.Fatalf("ranks %v, a = %v: the two forms disagree on x = %v", ranks, sym.A, run.X)
		}
	}
	if greedy < 300 {
		t.Errorf("only %d greedy systems", greedy)
	}
}

func TestOversizedChecksAreRefused(t *testing.T) {
	wide := solver.Boolean{Support: solver.FullSet(21), R: func(s solver.Set) rat.Rat { return rat.Int(int64(s.Len())) }}
	if _, err := solver.Check(wide); !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("Check: %v", err)
	}
	v := &solver.View{Cost: make([]rat.Rat, 21), Systems: []solver.System{wide}}
	if _, err := solver.Characterize(v, 100); !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("Characterize: %v", err)
	}
}
