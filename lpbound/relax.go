package lpbound

// Row generation (Kelley, 1960). The engine solves the active rows from the last
// basis, for as long as violated rows turn up in floating point. Then the exact
// simplex method takes over that basis, and the model's exact routine examines
// the exact vertex. Rows leave the program only after its value has risen, and a
// row that floating point cannot see never leaves, so the loop ends.

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/simplex"
	"pdcover/rat"
	"pdcover/solver"
)

// progress is the relative rise of the value that is more than rounding noise.
const progress = 1e-9

// lastFactorisation is how long a time limit may be overrun to get a bound from the
// basis at which lp_solve was stopped.
const lastFactorisation = 300 * time.Millisecond

// Relax solves a model as a linear program. The status is [Optimal]. If the
// context ends or the separation routine declines the model, it is [LowerBound],
// or [Skipped] if no bound above 0 is known by then. A model without a solution
// gives a [*solver.InfeasibleError].
func Relax(ctx context.Context, model *solver.Model, o Options) (Result, error) {
	return relaxFresh(ctx, func() (*solver.Model, error) { return model, nil }, rat.Rat{}, o)
}

// relaxFresh is Relax on a model that it builds for each attempt, and whose
// optimum is known to be at least floor.
func relaxFresh(ctx context.Context, build func() (*solver.Model, error), floor rat.Rat, o Options) (Result, error) {
	for engine := o.engine(); ; engine = embedded {
		var result Result
		model, err := buildModel(ctx, build)
		if err == nil {
			result, err = relax(ctx, model, engine)
		} else if !errors.Is(err, ctx.Err()) {
			return skip(err)
		}
		if errors.Is(err, solver.ErrTooLarge) && engine.Name() != embedded.Name() {
			// This bound depends on the vertices visited, so it must always come
			// from the same engine.
			continue
		}
		if err == nil {
			return result, nil
		}
		bound := rat.Max(result.Bound, floor)
		if result, err = skip(err); err == nil && bound.Sign() > 0 {
			result.Status, result.Value, result.Bound = LowerBound, bound, bound
		}
		return result, err
	}
}

// relax returns the optimum, or the best bound and why it stopped.
func relax(ctx context.Context, model *solver.Model, engine Engine) (Result, error) {
	m, err := newMaster(model)
	if err != nil {
		return Result{}, err
	}
	g := generation{master: m, engine: engine.proposer()}
	solution, err := g.run(ctx)
	if err != nil {
		return Result{Bound: rat.Max(g.exactBound, m.unscale(g.floatBound))}, err
	}
	return Result{Status: Optimal, Value: solution.Value, Bound: solution.Value, X: solution.X}, nil
}

// generation is one run of row generation.
type generation struct {
	*master
	engine     lp.Engine
	floatBound float64 // the best safe bound, scaled
	exactBound rat.Rat
}

func (g *generation) run(ctx context.Context) (exact.Solution, error) {
	if err := g.start(ctx); err != nil {
		return exact.Solution{}, err
	}
	for {
		if err := g.approximate(ctx); err != nil {
			return exact.Solution{}, err
		}
		solution, err := g.solveExactly(ctx)
		if err != nil {
			return exact.Solution{}, err
		}
		g.exactBound = rat.Max(g.exactBound, solution.Value)
		if found, err := g.cutExactly(ctx, solution.X); !found {
			return solution, err
		}
	}
}

// approximate generates rows until floating point finds no more, or fails.
func (g *generation) approximate(ctx context.Context) error {
	for {
		before := g.floatBound
		x, ok := g.propose(ctx)
		if !ok {
			return ctx.Err()
		}
		if g.floatBound > before*(1+progress) {
			g.retire()
		}
		// A short exact vertex is as quick to separate as a rounded one.
		if found, err := g.cut(ctx, x, g.longVertex); !found {
			return err
		}
	}
}

// propose has the engine solve the active rows. The embedded engine takes over
// where another's answer is not even feasible.
func (g *generation) propose(ctx context.Context) (x []float64, ok bool) {
	for {
		solution, err := g.engine.Solve(ctx, &g.float, g.basis)
		if solution.Y == nil && len(solution.Basis.Rows) > 0 {
			grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastFactorisation)
			solution.Y = simplex.Multipliers(grace, &g.float, solution.Basis)
			cancel()
		}
		if solution.Y != nil {
			g.floatBound = max(g.floatBound, g.bounder.Bound(&g.float, solution.Y))
		}
		ok = err == nil && g.satisfies(solution.X)
		if ok || g.engine == embedded.proposer() || ctx.Err() != nil {
			g.basis = solution.Basis
			return solution.X, ok
		}
		g.engine = embedded.proposer()
	}
}

// solveExactly confirms the basis on the active rows, or pivots on from it.
func (m *master) solveExactly(ctx context.Context) (exact.Solution, error) {
	solution, err := exact.Solve(ctx, &m.exact, m.basis)
	if err == nil {
		m.basis = solution.Basis
		m.longVertex = slices.ContainsFunc(solution.X, func(v rat.Rat) bool {
			_, den, short := v.Frac64()
			return !short || den > grid
		})
	}
	return solution, err
}

// unscale returns a bound on the image as a bound on the model.
func (m *master) unscale(bound float64) rat.Rat {
	value, _ := rat.FromFloat(bound)
	return shifted(value, m.costExponent)
}

// image returns a scaled value, rounded toward ±Inf.
func (m *master) image(value rat.Rat, toward float64) float64 {
	return math.Nextafter(scaleDown(value, m.costExponent), toward)
}
