package lpbound

// Branch and cut (Padberg and Rinaldi, 1991) over general integers. The chosen
// engine solves the root; the embedded one re-solves the nodes, each from its
// parent's basis. The search dives from the open node with the least bound.
//
// It departs from the usual method in trusting no floating-point answer. A node
// is discarded only on a safe bound, also where the engine calls it infeasible,
// and a solution is accepted only after an exact check. A node that floating
// point cannot settle is solved exactly.

import (
	"context"
	"math/rand/v2"
	"slices"

	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/simplex"
	"pdcover/rat"
	"pdcover/solver"
)

// reportEvery is the number of nodes from one report of the bound to the next.
const reportEvery = 64

// Branch solves a model as an integer program. The status is [Optimal]. If the
// context ends or the separation routine declines the model, it is [UpperBound],
// or [Skipped] if no solution was found by then. A model without a solution
// gives a [*solver.InfeasibleError].
func Branch(ctx context.Context, model *solver.Model, o Options) (Result, error) {
	ctx, cancel := o.limit(ctx)
	defer cancel()
	result, stop := o.withEngine(ctx, func(ctx context.Context, engine Engine) (Result, error) {
		return branch(ctx, model, engine, nil)
	})
	note, err := explain(ctx, stop)
	switch {
	case err != nil:
		return Result{}, err
	case result.X == nil:
		return Result{Status: Skipped, Bound: result.Bound, Note: note}, nil
	case result.Bound.Less(result.Value):
		result.Status, result.Note = UpperBound, note
	default:
		result.Status = Optimal
	}
	return result, nil
}

// branch returns its bound, its best value and point, and what stopped it, if anything.
// If known is not nil, it starts from there, and the point is a solution of that problem.
func branch(ctx context.Context, model *solver.Model, engine Engine, known *bracket) (Result, error) {
	s, err := newSearch(model, engine)
	if err != nil {
		return Result{}, err
	}
	defer s.simplex.Release()
	if known != nil {
		s.problem, s.floor = known.problem, known.best.Bound
		if x := known.best.X; x != nil {
			s.acceptSolution(ctx, x, known.best.Value)
		}
	}
	if err = s.run(ctx); err == nil && !s.best.known {
		return Result{}, exact.ErrInfeasible
	}
	result := Result{Value: s.best.value, Bound: s.best.value, X: s.best.x}
	if err != nil {
		result.Bound = s.openBound()
	}
	if known != nil && s.best.x == nil {
		result.X = s.best.solution
	} else if known != nil && model.Decode != nil {
		result.X = model.Decode(s.best.x)
	}
	return result, err
}

// search is one run of branch and cut.
type search struct {
	*generation
	simplex              *simplex.Solver
	loaded               int // the number of rows that simplex has, or −1
	y                    []float64
	lastBound            float64        // from y; it goes with bounder.Reduced
	retiredAt, roundedAt int            // the last nodes at which rows were retired and a point rounded
	mixed                bool           // some columns are continuous
	problem              solver.Problem // of the model, or nil
	floor                rat.Rat        // a bound from the caller, or from blocks

	// The heuristics. A nested search solves one neighbourhood or block, and only rounds.
	nested             bool
	neighbourhoods     neighbourhoods
	ratio              float64 // of their work to the tree's
	nextDive, credited int     // amounts of work
	random             *rand.Rand
	blockSize          int // of the next round of blocks, or 0
	byColumn           [][]entry
	indexed            int // the rows of the pool that byColumn has

	best    incumbent
	pseudo  pseudocosts
	root    *node
	current *node
	queue   queue
	stack   []*node // comes before the queue
	nodes   int
	fixed   int // the changes of all nodes so far

	// The bounds that hold everywhere, and the columns that now have others.
	lower, upper []rat.Rat
	touched      []int32
	// The root's reduced costs fix more columns whenever the incumbent improves.
	rootBound                         float64
	rootReduced, rootLower, rootUpper []float64
	refix                             bool
}

func newSearch(model *solver.Model, engine Engine) (*search, error) {
	g, err := newGeneration(model, engine)
	if err != nil {
		return nil, err
	}
	m := g.master
	s := &search{generation: g, simplex: simplex.New(), loaded: -1, root: new(node), roundedAt: -1}
	s.mixed = slices.Contains(model.Continuous, true)
	s.current = s.root
	s.best = newIncumbent(m.model)
	s.pseudo = newPseudocosts(len(m.model.Cost))
	s.lower = append(s.lower, m.exact.Lower...)
	s.upper = append(s.upper, m.exact.Upper...)
	m.tighten = func(row solver.Row) solver.Row { return tighten(row, s.integer) }
	return s, nil
}

func (s *search) integer(j int32) bool { return s.model.Continuous == nil || !s.model.Continuous[j] }

// run returns nil once no better solution than the incumbent is left.
func (s *search) run(ctx context.Context) error {
	if s.best.excludes(s.floor) {
		return nil
	}
	if err := s.start(ctx); err != nil {
		return err
	}
	if s.model.Separate == nil && s.covering {
		s.boundColumns()
	}
	if err := s.solveRoot(ctx); err != nil {
		return err
	}
	for s.current != nil && !s.best.excludes(s.floor) {
		children, err := s.process(ctx, s.current)
		if err != nil {
			return err
		}
		if s.advance(children); s.current == nil {
			break
		}
		if s.nodes%reportEvery == 1 {
			s.report(ctx)
		}
		if err := s.interleave(ctx); err != nil {
			return err
		}
	}
	return nil
}
