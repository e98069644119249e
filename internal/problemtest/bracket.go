package problemtest

import (
	"context"
	"errors"

	"pdcover/internal/effort"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// Bracket runs a [solver.Optimizer] from the greedy's answer under a work limit. It
// returns the bound, and the cost of the solution, which it has checked.
func Bracket(t T, p solver.Problem, work int64) (low, high rat.Rat) {
	t.Helper()
	ctx, cancel := effort.Limit(context.Background(), work)
	defer cancel()
	x, stop := p.(solver.Optimizer).Optimum(ctx, Solve(t, p, solver.Options{}).X)
	if err := p.Feasible(x); err != nil {
		t.Fatalf("the search ended with %v, and %v", stop, err)
	}
	high = p.Objective(x)
	if stop == nil {
		return high, high
	}
	var bounded interface{ LowerBound() rat.Rat }
	if !errors.As(stop, &bounded) {
		t.Fatalf("the search ended without a bound: %v", stop)
	}
	return bounded.LowerBound(), high
}

// CheckBrackets stops a [solver.Optimizer] at ever later points. Each time its bracket
// must hold the optimum that branch and cut finds for the model, and be the same twice.
func CheckBrackets(t T, p solver.Problem, m *solver.Model) {
	t.Helper()
	opt, err := lpbound.Branch(context.Background(), m, lpbound.Options{})
	if err != nil || opt.Status != lpbound.Optimal {
		t.Fatalf("branch and cut: %+v, %v", opt, err)
	}
	for work := int64(0); work < effort.PerSecond; work += 100 + work/2 {
		low, high := Bracket(t, p, work)
		if opt.Value.Less(low) || high.Less(opt.Value) {
			t.Fatalf("after %d of work the bracket is [%v, %v], but the optimum is %v\ninstance: %+v", work, low, high, opt.Value, p)
		}
		if again, twice := Bracket(t, p, work); !again.Equal(low) || !twice.Equal(high) {
			t.Fatalf("%d of work gave [%v, %v], and then [%v, %v]", work, low, high, again, twice)
		}
		if low.Equal(high) {
			return
		}
	}
}
