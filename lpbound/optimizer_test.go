package lpbound

import (
	"context"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// quitter finds x, gives up, and has no model to go on with.
type quitter struct {
	solver.Problem
	x []rat.Rat
}

func (q quitter) Optimum(context.Context, []rat.Rat) ([]rat.Rat, error) {
	return q.x, solver.ErrTooLarge
}

func (quitter) Integer() (*solver.Model, error) { return nil, solver.ErrTooLarge }

func TestSolutionOfAnOptimizerThatGivesUp(t *testing.T) {
	p := &knapsack.Problem{Cost: rat.Ints(10, 1), Weight: rat.Ints(10, 9), Demand: rat.Int(10)}
	got, err := Optimum(t.Context(), quitter{p, rat.Ints(1, 0)}, rat.Ints(1, 1), Options{})
	if err != nil || got.Status != UpperBound || !got.Value.Equal(rat.Int(10)) || got.Note == "" {
		t.Errorf("got %+v, %v; want the upper bound 10", got, err)
	}
	if got, err := Optimum(t.Context(), quitter{p, rat.Ints(0, 1)}, rat.Ints(1, 1), Options{}); err == nil {
		t.Errorf("an infeasible x gave %+v", got)
	}
}
