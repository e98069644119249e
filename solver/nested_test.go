package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
)

// One row of each height must give the same answers as all the subsets do.
func TestNestedStandsForAllRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	outcomes := map[[5]bool]int{}
	for range 3000 {
		n := 1 + rng.IntN(4)
		rank, coef := []int64{-rng.Int64N(3)}, make([][]int64, n)
		for h := range n {
			rank = append(rank, rank[h]+rng.Int64N(6)-rng.Int64N(12)/11)
		}
		for e := range coef {
			coef[e] = []int64{2 + rng.Int64N(3)}
			for h := range n {
				coef[e] = append(coef[e], max(1, coef[e][h]+rng.Int64N(5)/3-rng.Int64N(30)/29))
			}
		}
		nested := solver.Nested{Size: n,
			R: func(h int) rat.Rat { return rat.Int(rank[h]) },
			A: func(h, e int) rat.Rat { return rat.Int(coef[e][h]) }}
		all := solver.Boolean{Support: nested.Top(), R: nested.Rank, A: nested.Coef}
		got, _ := solver.Check(nested)
		want, _ := solver.Check(all)
		var outcome [5]bool
		for p := solver.P1; p <= solver.P5; p++ {
			outcome[p-1] = want.Holds(p)
			if got.Holds(p) != want.Holds(p) && !slices.Contains(got.Unchecked, p) {
				t.Fatalf("ranks %v, columns %v: %v; all rows: %v", rank, coef, got.Err(), want.Err())
			}
		}
		if outcomes[outcome]++; !want.Holds(solver.P1) {
			continue
		}
		cost, x := make([]rat.Rat, n), make([]rat.Rat, n)
		for e := range n {
			cost[e], x[e] = rat.Int(rng.Int64N(5)), rat.Int(rng.Int64N(3))
		}
		quick := &solver.View{Cost: cost, Systems: []solver.System{nested}}
		slow := &solver.View{Cost: cost, Systems: []solver.System{all}}
		p, _ := solver.Characterize(quick, 0)
		q, _ := solver.Characterize(slow, 0)
		run, err := solver.Greedy(slow)
		if err != nil || p != q || (solver.Feasible(quick, x) == nil) != (solver.Feasible(slow, x) == nil) ||
			want.Err() == nil && !slices.EqualFunc(solver.Cleanup(quick, run), solver.Cleanup(slow, run), rat.Rat.Equal) {
			t.Fatalf("ranks %v, columns %v, x %v: %+v and %+v, %v", rank, coef, x, p, q, err)
		}
	}
	if outcomes[[5]bool{true, true, true, true, true}] < 100 || outcomes[[5]bool{true, true, true, false, true}] < 10 {
		t.Errorf("too few greedy systems, or too few that lack only P4: %v", outcomes)
	}
}

func TestNestedHeightOfLargeRows(t *testing.T) {
	for _, n := range []int{63, 64, 65, 72, 150} {
		sys := solver.Nested{Size: n, R: func(h int) rat.Rat { return rat.Int(int64(h)) }}
		for e := -1; e < n; e++ {
			if got := sys.Rank(sys.Top().Without(e).Without(e - 3)); !got.Equal(rat.Int(int64(n - 1 - e))) {
				t.Errorf("%d elements less %d: height %v", n, e, got)
			}
		}
	}
}
