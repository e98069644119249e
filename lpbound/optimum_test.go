package lpbound

import (
	"context"
	"testing"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// quitter finds x, gives up, and has no integer model to go on with.
type quitter struct {
	solver.Problem
	solver.Truncator
	x []rat.Rat
}

func quit(p solver.Problem, x []rat.Rat) quitter { return quitter{p, p.(solver.Truncator), x} }

func (q quitter) Optimum(context.Context, []rat.Rat) ([]rat.Rat, error) {
	return q.x, solver.ErrTooLarge
}

func (quitter) Integer() (*solver.Model, error) { return nil, solver.ErrTooLarge }

func TestOptimizerThatGivesUp(t *testing.T) {
	p := load(t, "flow-random n=60")
	best, err1 := optimum(t.Context(), p, Options{})
	lp, err2 := truncated(t.Context(), p, Options{})
	got, err := optimum(t.Context(), quit(p, best.X), Options{})
	if err1 != nil || err2 != nil || err != nil || got.Status != UpperBound || got.Note == "" ||
		!got.Value.Equal(best.Value) || !got.Bound.Equal(lp.Value) {
		t.Errorf("got %+v, %v; want its solution at %v and the LP's bound %v", got, err, best.Value, lp.Value)
	}
	if got, err := optimum(t.Context(), quit(p, make([]rat.Rat, p.Size())), Options{}); err == nil {
		t.Errorf("an infeasible x gave %+v", got)
	}
}

func TestNoWorkLeavesTheCleanedGreedyAndItsDual(t *testing.T) {
	p := load(t, "flow-random n=60")
	rough, err1 := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOff})
	clean, err2 := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
	if err1 != nil || err2 != nil || !clean.Cost.Less(rough.Cost) {
		t.Fatalf("the clean-up removes nothing: %v, %v", err1, err2)
	}
	check := func(got Result, err error) {
		t.Helper()
		if err != nil || !got.Value.Equal(clean.Cost) || !got.Bound.Equal(clean.Dual) {
			t.Errorf("got %v to %v, %v; want %v to %v", got.Bound, got.Value, err, clean.Dual, clean.Cost)
		}
	}
	check(Optimum(t.Context(), p, rough.X, Options{Work: 1}))
	check(OptimumFrom(t.Context(), p, rough, rat.Rat{}, Options{Work: 1}))
	lp := clean.Dual.Add(rat.Int(1))
	if got, err := OptimumFrom(t.Context(), p, rough, lp, Options{Work: 1}); err != nil || !got.Bound.Equal(lp) {
		t.Errorf("got the bound %v, %v; want the caller's %v", got.Bound, err, lp)
	}
}

// boaster has no factor, and a dual that is no bound.
type boaster struct{ *knapsack.Problem }

func (boaster) Guarantee() solver.Guarantee { return solver.Guarantee{} }

func (b boaster) Greedy(solver.Arithmetic) (*solver.Run, error) {
	return &solver.Run{X: rat.Ints(1, 0), Order: []int32{0}, Dual: b.Cost[0]}, nil
}

func TestDualWithoutAFactorIsNoBound(t *testing.T) {
	p := boaster{&knapsack.Problem{Cost: rat.Ints(10, 1), Weight: rat.Ints(1, 1), Demand: rat.Int(1)}}
	if got, err := optimum(t.Context(), p, Options{}); err != nil || got.Status != Optimal || !got.Value.Equal(rat.Int(1)) {
		t.Errorf("got %+v, %v; want 1", got, err)
	}
}

func TestReportsCloseOnTheOptimum(t *testing.T) {
	var lows, highs []rat.Rat
	ctx := effort.Watch(t.Context(), func(low, high rat.Rat) { lows, highs = append(lows, low), append(highs, high) })
	got, err := optimum(ctx, load(t, "flow-random n=200"), Options{})
	if last := len(lows) - 1; err != nil || last < 3 || !lows[last].Equal(got.Value) || !highs[last].Equal(got.Value) {
		t.Fatalf("the reports %v and %v end in %v, %v", lows, highs, got.Value, err)
	}
	for k := 1; k < len(lows); k++ {
		if lows[k].Less(lows[k-1]) || highs[k-1].Less(highs[k]) {
			t.Errorf("report %d widens the bracket", k)
		}
	}
}

// byDuality solves its LP as one model, and takes its bound from the multipliers alone.
type byDuality struct {
	solver.Problem
	model *solver.Model
}

func (p byDuality) SolveLP(ctx context.Context, relax func(context.Context, *solver.Model) ([]rat.Rat, []solver.Row, []rat.Rat, error)) (x []rat.Rat, bound rat.Rat, err error) {
	x, rows, y, err := relax(ctx, p.model)
	for k, row := range rows {
		bound = bound.Add(y[k].Mul(row.RHS))
	}
	return x, bound, err
}

func TestDecomposerGetsExactMultipliers(t *testing.T) {
	p := load(t, "multicut-bushy n=300")
	model, _ := p.(solver.Relaxer).Natural()
	want, wantErr := truncated(t.Context(), p, Options{})
	got, err := truncated(t.Context(), byDuality{p, model}, Options{})
	if err != nil || wantErr != nil || got.Status != Optimal || !got.Value.Equal(want.Value) {
		t.Errorf("got %v, %v; want %v, %v", got.Value, err, want.Value, wantErr)
	}
}
