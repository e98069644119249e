package lpbound

import (
	"context"

	"pdcover/rat"
	"pdcover/solver"
)

// A decomposer is a problem whose truncated and textbook LPs are one LP, which it solves
// through smaller ones, as by generating columns.
type decomposer interface {
	// SolveLP returns an optimal point and its cost, or an error and a proved lower
	// bound. relax solves a model exactly, and returns an optimal vertex, the rows of
	// its basis and their multipliers.
	SolveLP(ctx context.Context, relax func(context.Context, *solver.Model) (x []rat.Rat, rows []solver.Row, y []rat.Rat, err error)) (x []rat.Rat, bound rat.Rat, err error)
}

// decomposed solves the LP of a decomposer, which is known to be at least floor.
func decomposed(ctx context.Context, p decomposer, floor rat.Rat, o Options) (Result, error) {
	return solveLP(ctx, floor, o, func(ctx context.Context, engine Engine) (Result, error) {
		x, bound, err := p.SolveLP(ctx, func(ctx context.Context, model *solver.Model) ([]rat.Rat, []solver.Row, []rat.Rat, error) {
			g, err := newGeneration(model, engine)
			if err != nil {
				return nil, nil, nil, err
			}
			g.estimateShare = 0 // a bound on this model is none on the problem
			solution, err := g.run(ctx)
			if err != nil {
				return nil, nil, nil, err
			}
			rows := make([]solver.Row, len(solution.Basis.Rows))
			for k, i := range solution.Basis.Rows {
				rows[k] = g.exact.Rows[i]
			}
			return solution.X, rows, solution.Multipliers(), nil
		})
		return Result{Status: Optimal, Value: bound, Bound: bound, X: x}, err
	})
}
