package lpbound

// Row generation (Kelley, 1960). The engine solves the active rows from the last
// basis, for as long as violated rows turn up in floating point. Then the exact
// simplex method takes over that basis, and the model's exact routine examines
// the exact vertex. Rows leave the program only after its value has risen, and a
// row that floating point cannot see never leaves, so the loop ends.
//
// If one solve takes much of a limit, a first-order method steps in once, so that a
// good bound is left whether or not the engine finishes.

import (
	"context"
	"errors"
	"slices"
	"time"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lu"
	"pdcover/lpbound/internal/pdhg"
	"pdcover/lpbound/internal/simplex"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// progress is the relative rise of the value that is more than rounding noise.
	progress = 1e-9
	// lastFactorisation is how long a time limit may be overrun to get a bound from the
	// basis at which lp_solve was stopped.
	lastFactorisation = 300 * time.Millisecond
	// patience is the share of what is left that one solve may take before the
	// first-order method steps in, and lpEstimateShare the most that this then takes.
	patience, lpEstimateShare = 0.25, 0.4
	// minEstimateRows is the size below which the engine is always the quicker.
	minEstimateRows = 200
	// The first-order method looks for rows after firstSteps, and doubles that whenever
	// it finds none, up to lastSteps.
	firstSteps, lastSteps = 128, 1 << 14
)

// Relax solves a model as a linear program. The status is [Optimal]. If the
// context ends or the separation routine declines the model, it is [LowerBound],
// or [Skipped] if no bound above 0 is known by then. A model without a solution
// gives a [*solver.InfeasibleError].
func Relax(ctx context.Context, model *solver.Model, o Options) (Result, error) {
	return relax(ctx, given(model), rat.Rat{}, o)
}

// relax is Relax on a model whose optimum is known to be at least floor.
func relax(ctx context.Context, source modelSource, floor rat.Rat, o Options) (Result, error) {
	return solveLP(ctx, floor, o, func(ctx context.Context, engine Engine) (Result, error) {
		model, err := source(ctx)
		if err != nil {
			return Result{}, err
		}
		g, err := newGeneration(model, engine)
		if err != nil {
			return Result{}, err
		}
		solution, err := g.run(ctx)
		if err != nil {
			return Result{Bound: rat.Max(g.exactBound, g.unscale(g.floatBound))}, err
		}
		return Result{Status: Optimal, Value: solution.Value, Bound: solution.Value, X: solution.X}, nil
	})
}

// solveLP applies the options to a method that returns an optimum, or else a bound and
// why it stopped.
func solveLP(ctx context.Context, floor rat.Rat, o Options, method func(context.Context, Engine) (Result, error)) (Result, error) {
	ctx, cancel := o.limit(ctx)
	defer cancel()
	result, err := o.withEngine(ctx, method)
	if err == nil {
		return result, nil
	}
	note, err := explain(ctx, err)
	if err != nil {
		return Result{}, err
	}
	if bound := rat.Max(result.Bound, floor); bound.Sign() > 0 {
		return Result{Status: LowerBound, Value: bound, Bound: bound, Note: note}, nil
	}
	return Result{Status: Skipped, Note: note}, nil
}

// generation is one run of row generation.
type generation struct {
	*master
	engine     lp.Engine
	floatBound float64 // the best safe bound, scaled
	exactBound rat.Rat
	guide      []float64 // the last optimum or estimate, if any
	// estimateShare is 0 once the first-order method has had its turn, or if it gets none.
	estimateShare float64
	// thorough says that rounded points go to the model's exact routine. A short exact
	// vertex is as quick to separate as a rounded one.
	thorough bool
	// enough, if set, is asked after each solve whether to stop looking for rows.
	enough func(context.Context) bool
}

func newGeneration(model *solver.Model, engine Engine) (*generation, error) {
	m, err := newMaster(model)
	return &generation{master: m, engine: engine.proposer(), estimateShare: lpEstimateShare}, err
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
		g.thorough = slices.ContainsFunc(solution.X, func(v rat.Rat) bool {
			_, den, short := v.Frac64()
			return !short || den > grid
		})
	}
}

// approximate generates rows until floating point finds no more, or fails.
func (g *generation) approximate(ctx context.Context) error {
	for {
		before := g.floatBound
		if solved, err := g.solveActive(ctx); !solved {
			return err
		}
		if g.enough != nil && g.enough(ctx) {
			return nil
		}
		if g.floatBound > before*(1+progress) {
			g.retire()
		}
		if found, err := g.cut(ctx, g.guide, g.thorough); !found {
			return err
		}
	}
}

// solveActive reports whether it has found an optimum of the active rows.
func (g *generation) solveActive(ctx context.Context) (bool, error) {
	if g.estimateShare > 0 && len(g.active) >= minEstimateRows {
		first, cancel := effort.Share(ctx, patience)
		solved, err := g.propose(first)
		cancel()
		if err == nil || ctx.Err() != nil {
			return solved, ctx.Err()
		}
		if err := g.estimate(ctx); err != nil {
			return false, err
		}
	}
	return g.propose(ctx)
}

// propose has the engine solve the active rows. The embedded engine takes over
// where another's answer is not even feasible.
func (g *generation) propose(ctx context.Context) (solved bool, _ error) {
	for {
		solution, err := g.engine.Solve(ctx, &g.float, g.basis)
		if solution.Y == nil && len(solution.Basis.Rows) > 0 {
			grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastFactorisation)
			solution.Y = simplex.Multipliers(grace, &g.float, solution.Basis)
			cancel()
		}
		solved = err == nil && g.satisfies(solution.X)
		if g.prove(solution.Y, solved); solved {
			g.adopt(solution.X, solution.Y)
		}
		stop := g.spendPasses(ctx, 2)
		if solved || g.engine == embedded.proposer() || stop != nil {
			g.basis = solution.Basis
			if errors.Is(err, lu.ErrFill) {
				return false, err
			}
			return solved && stop == nil, stop
		}
		g.engine = embedded.proposer()
	}
}

// adopt keeps an optimum or an estimate, for the heuristics.
func (g *generation) adopt(x, y []float64) {
	g.guide = x
	for slot, multiplier := range y {
		g.pool[g.active[slot]].multiplier = multiplier
	}
}

// prove raises the bound by any multipliers.
func (g *generation) prove(y []float64, optimal bool) {
	if optimal {
		g.floatBound = max(g.floatBound, g.bounder.Bound(&g.float, y))
	} else {
		g.floatBound = max(g.floatBound, g.bounder.Repaired(&g.float, y))
	}
}

// estimate generates rows with the first-order method in place of the engine.
func (g *generation) estimate(ctx context.Context) error {
	phase, cancel := effort.Share(ctx, g.estimateShare)
	defer cancel()
	g.estimateShare = 0
	var method pdhg.Method
	for steps := firstSteps; steps <= lastSteps && g.spendPasses(phase, 8) == nil; {
		converged := method.Run(phase, &g.float, steps)
		g.prove(method.Y, false)
		g.adopt(method.X, method.Y)
		if g.enough != nil && g.enough(ctx) && converged {
			break
		}
		found, err := g.cut(phase, method.X, g.model.Guess == nil)
		if err != nil && phase.Err() == nil && !errors.Is(err, solver.ErrTooLarge) {
			return err
		}
		if !found && converged {
			break
		} else if !found {
			steps *= 2
		}
	}
	return ctx.Err()
}

// solveExactly confirms the basis on the active rows, or pivots on from it.
func (m *master) solveExactly(ctx context.Context) (exact.Solution, error) {
	solution, err := exact.Solve(ctx, &m.exact, m.basis)
	if err == nil {
		m.basis = solution.Basis
	}
	return solution, err
}
