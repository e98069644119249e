package solver_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

func Example() {
	// Cover the rank r(S) = |S|² on three elements, a contra-polymatroid.
	square := func(s solver.Set) rat.Rat { return rat.Int(int64(s.Len() * s.Len())) }
	view := &solver.View{
		Cost:    rat.Ints(3, 1, 2),
		Systems: []solver.System{solver.Boolean{Support: solver.FullSet(3), R: square}},
	}
	run, err := solver.Greedy(view)
	if err != nil {
		fmt.Println(err)
		return
	}
	params, _ := solver.Characterize(view, 0)
	fmt.Println("x", run.X, "cost", rat.Dot(view.Cost, run.X), "dual", run.Dual, "bound", params.SingleBound())
	// Output: x [1 5 3] cost 14 dual 14 bound 1
}

func TestGreedyListsNoRows(t *testing.T) {
	const n = 150
	calls := 0
	v := &solver.View{Cost: slices.Repeat(rat.Ints(1), n), Systems: []solver.System{solver.Boolean{
		Support: solver.FullSet(n),
		R:       func(s solver.Set) rat.Rat { calls++; return rat.Int(int64(s.Len())) },
	}}}
	run, err := solver.Greedy(v)
	if err != nil || !run.Dual.Equal(rat.Int(n)) || calls > 2*n*n {
		t.Errorf("%+v, %v, after %d calls of the rank", run, err, calls)
	}
}

func solved(t *testing.T, p solver.Problem) (*solver.Solution, solver.Analysis) {
	t.Helper()
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s, solver.Analyze(p, s, 0)
}

func product(cost []rat.Rat, systems ...solver.System) solver.Problem {
	return &explicit.Oracle{Of: &solver.View{Cost: cost, Systems: systems, Product: true}}
}

func TestDeltaOfAProductComparesAcrossSystems(t *testing.T) {
	all := solver.FullSet(3)
	s, a := solved(t, product(rat.Ints(1, 1, 1),
		solver.Symmetric{Support: all, A: rat.Int(4), R: func(size int) rat.Rat { return rat.Int(int64(size / 3 * 4)) }},
		solver.Symmetric{Support: all, R: func(size int) rat.Rat { return rat.Int(int64(size)) }}))
	if got := fmt.Sprint(s.Cost, s.Dual, a.K, a.Params.Delta, a.Bound); got != "3 1 1 4 5" {
		t.Errorf("cost, dual, k, δ and bound are %s", got)
	}
}

func TestWitnessRatioCanExceedTheNumberOfSystems(t *testing.T) {
	thrice := solver.Symmetric{Support: solver.FullSet(4), A: rat.Int(2), R: func(size int) rat.Rat { return rat.Int(int64(3 * size)) }}
	if _, a := solved(t, product(rat.Ints(1, 1, 1, 1), thrice)); a.K == nil || !a.K.Equal(rat.Int(4)) {
		t.Errorf("k = %v, want 4", a.K)
	}
}

// The two rows {0,1} and {1,2} are raised together, and x takes every element.
// Each singleton is a witness, and element 1 has to be covered twice.
func TestWitnessCoverIsAMultiset(t *testing.T) {
	v := &solver.View{Cost: rat.Ints(1, 2, 1), Product: true, Priority: func(u int, _ solver.Set) int { return -(u / 2) }}
	for _, u := range [][]int{{0, 1}, {1, 2}, {0}, {1}, {2}} {
		v.Systems = append(v.Systems, solver.Hit(solver.SetOf(u...)))
	}
	s, a := solved(t, &explicit.Oracle{Of: v})
	if got := fmt.Sprint(s.X, s.Dual, a.K, a.Bound); got != "[1 1 1] 2 2 2" {
		t.Errorf("x, dual, k and bound are %s", got)
	}
}

// A rank on U = {0} that depends on whether element 1 is chosen makes the
// greedy return the infeasible (1, 3). Listed, it is two rows of one support.
func TestRankThatLooksOutsideItsSupport(t *testing.T) {
	p := &explicit.Product{Cost: rat.Ints(1, 1), Systems: []explicit.Member{
		{Rows: listed(t, []int64{1, 0, 1}, []int64{1, 0, 2})},
		{Rows: listed(t, []int64{0, 1, 3})},
	}}
	s, a := solved(t, p)
	f, ok := errors.AsType[*solver.Failure](a.Defect)
	if !ok || f.Property != solver.P3 || !slices.Equal(s.X, rat.Ints(2, 3)) || p.Feasible(rat.Ints(1, 3)) == nil {
		t.Errorf("x = %v, defect %v", s.X, a.Defect)
	}
}

func TestCleanupTimeDoesNotDependOnTheSizeOfX(t *testing.T) {
	huge, _ := rat.Parse("1e40")
	first := solver.Symmetric{Support: solver.FullSet(2), R: func(size int) rat.Rat { return huge.Mul(rat.Int(int64(size / 2 * 3))) }}
	second := solver.Boolean{Support: solver.SetOf(1), R: func(s solver.Set) rat.Rat { return huge.Mul(rat.Int(int64(s.Len()))) }}
	s, _ := solved(t, product(rat.Ints(1, 2), first, second))
	if !s.X[0].Equal(huge.Add(huge)) || !s.X[1].Equal(huge) {
		t.Errorf("x = %v", s.X)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	stuck := &explicit.System{Cost: rat.Ints(1, 1), Rows: listed(t, []int64{1, 1, 2}, []int64{1, 0, 2}, []int64{0, 1, 2})}
	if _, err := solver.Solve(stuck, solver.Options{}); !errors.Is(err, solver.ErrStuck) {
		t.Errorf("no element lowers the rank: %v", err)
	}
	_, err := solver.Solve(&explicit.System{Cost: rat.Ints(1), Rows: listed(t, []int64{0, 1}, []int64{1, 5})}, solver.Options{})
	if _, ok := errors.AsType[*solver.InfeasibleError](err); !ok {
		t.Errorf("the row 0 ≥ 1: %v", err)
	}
	for _, p := range []solver.Problem{
		&explicit.Oracle{},
		&explicit.System{Cost: rat.Ints(-1)},
		&explicit.System{Cost: rat.Ints(1), Rows: explicit.NewRows(2)},
		product(rat.Ints(1), solver.Hit(solver.SetOf(1))),
		product(nil, nil),
	} {
		_, err := solver.Solve(p, solver.Options{})
		if _, ok := errors.AsType[*solver.InvalidError](err); !ok {
			t.Errorf("%+v: %v", p, err)
		}
	}
	for _, p := range []solver.Problem{&explicit.System{}, &explicit.Product{}, &explicit.Product{Systems: []explicit.Member{{}}}} {
		if s, a := solved(t, p); !s.Cost.IsZero() || !a.Bound.Equal(rat.Int(1)) {
			t.Errorf("empty %s: cost %v, bound %v", p.Kind(), s.Cost, a.Bound)
		}
	}
}
