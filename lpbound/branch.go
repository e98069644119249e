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
	"container/heap"
	"context"
	"errors"
	"math"

	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/simplex"
	"pdcover/rat"
	"pdcover/solver"
)

// maxQueued bounds the memory of the search, in entries of the bases that queued
// nodes hold. Past it the search goes depth first.
const maxQueued = 1 << 24

// Branch solves a model as an integer program. The status is [Optimal]. If the
// context ends or the separation routine declines the model, it is [UpperBound],
// or [Skipped] if no solution was found by then. A model without a solution
// gives a [*solver.InfeasibleError].
func Branch(ctx context.Context, model *solver.Model, o Options) (Result, error) {
	return branch(ctx, model, nil, o)
}

// branch looks only for solutions that cost less than cutoff, if that is not nil.
func branch(ctx context.Context, model *solver.Model, cutoff *rat.Rat, o Options) (Result, error) {
	m, err := newMaster(model)
	if err != nil {
		return Result{}, err
	}
	s := newSearch(m)
	defer s.simplex.Release()
	if cutoff != nil {
		s.setCutoff(*cutoff)
	}
	err = s.run(ctx, o.engine().proposer())
	result := Result{Status: Optimal, Value: s.best.value, Bound: s.best.value, X: s.best.x}
	if err == nil && !s.best.known {
		err = exact.ErrInfeasible
	}
	if err == nil {
		return result, nil
	}
	note, fatal := explain(err)
	if fatal != nil {
		return Result{}, fatal
	}
	var bound rat.Rat
	if !errors.Is(err, solver.ErrTooLarge) { // then the bound would depend on the engine
		bound = s.openBound()
	}
	switch {
	case !s.best.known:
		return Result{Status: Skipped, Bound: bound, Note: note}, nil
	case bound.Less(s.best.value):
		result.Status, result.Bound, result.Note = UpperBound, bound, note
	}
	return result, nil
}

// node is a subproblem: its parent's, with some bounds tightened.
type node struct {
	parent  *node
	changes []change
	depth   int
	bound   float64 // safe and scaled
	// basis is the parent's, with its rows as pool indices.
	basis lp.Basis
	// origin is the branching that made the node, for the pseudocosts.
	origin origin
}

type change struct {
	col   int32
	upper bool
	value rat.Rat
}

// queue is a heap of nodes: the least bound first, and then the deepest.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)   { *q = append(*q, n.(*node)) }

func (q queue) Less(i, j int) bool {
	return q[i].bound < q[j].bound || q[i].bound == q[j].bound && q[i].depth > q[j].depth
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}

type search struct {
	*master
	simplex              *simplex.Solver
	loaded               int // the number of rows that simplex has, or −1
	y                    []float64
	lastBound            float64 // from y; it goes with bounder.Reduced
	retiredAt, roundedAt int     // the last nodes at which rows were retired and a point rounded

	best    incumbent
	pseudo  pseudocosts
	root    *node
	current *node
	queue   queue
	stack   []*node // comes before the queue
	nodes   int

	// The bounds that hold everywhere, and the columns that now have others.
	lower, upper []rat.Rat
	touched      []int32
	// The root's reduced costs fix more columns whenever the incumbent improves.
	rootBound                         float64
	rootReduced, rootLower, rootUpper []float64
	refix                             bool
}

func newSearch(m *master) *search {
	s := &search{master: m, simplex: simplex.New(), loaded: -1, root: new(node)}
	s.current = s.root
	s.best = newIncumbent(m.model)
	s.pseudo = newPseudocosts(len(m.model.Cost))
	s.lower, s.upper = append(s.lower, m.exact.Lower...), append(s.upper, m.exact.Upper...)
	m.tighten = func(row solver.Row) solver.Row { return tighten(row, s.integer) }
	return s
}

func (s *search) integer(j int32) bool { return s.model.Continuous == nil || !s.model.Continuous[j] }

// run returns nil once no better solution than the incumbent is left.
func (s *search) run(ctx context.Context, engine lp.Engine) error {
	if s.best.excludes(rat.Rat{}) {
		return nil
	}
	if err := s.start(ctx); err != nil {
		return err
	}
	if s.model.Separate == nil {
		s.boundColumns()
	}
	g := generation{master: s.master, engine: engine}
	err := g.approximate(ctx)
	if s.root.bound = g.floatBound; err != nil {
		return err
	}
	for s.current != nil {
		children, err := s.process(ctx, s.current)
		if err != nil {
			return err
		}
		s.advance(children)
	}
	return nil
}

// advance makes the first child the current node, or else the best open one.
func (s *search) advance(children []*node) {
	if len(children) > 0 {
		sibling := children[1]
		b := s.basis
		if s.loaded >= 0 {
			b = s.simplex.Basis()
		}
		sibling.basis = lp.Basis{Columns: b.Columns, Rows: s.poolIndices(b.Rows), Upper: b.Upper}
		if len(s.queue)*(spareRows+2*len(b.Rows)+len(b.Upper)) < maxQueued {
			heap.Push(&s.queue, sibling)
		} else {
			s.stack = append(s.stack, sibling)
		}
		s.current = children[0]
		s.apply(s.current.changes[0])
		return
	}
	for s.current = nil; s.current == nil && len(s.stack)+len(s.queue) > 0; {
		var next *node
		if last := len(s.stack) - 1; last >= 0 {
			next, s.stack = s.stack[last], s.stack[:last]
		} else {
			next = heap.Pop(&s.queue).(*node)
		}
		if next.bound <= s.best.target && s.enter(next) {
			s.current = next
		}
	}
}

// enter sets the bounds and the basis of a node. It returns false if the bounds
// leave a column no value.
func (s *search) enter(n *node) bool {
	for _, j := range s.touched {
		s.setBounds(int(j), s.lower[j], s.upper[j])
	}
	s.touched = s.touched[:0]
	if s.refix {
		s.fixAtRoot()
	}
	for a := n; a != nil; a = a.parent {
		for _, c := range a.changes {
			if !s.apply(c) {
				return false
			}
		}
	}
	s.basis = lp.Basis{Columns: n.basis.Columns, Rows: s.slots(n.basis.Rows), Upper: n.basis.Upper}
	n.basis = lp.Basis{}
	if s.loaded == len(s.active) {
		s.simplex.Restart(s.basis)
	} else {
		s.loaded = -1
	}
	return true
}

// apply tightens a bound, unless that leaves the column no value.
func (s *search) apply(c change) bool {
	lower, upper := s.exact.Lower[c.col], s.exact.Upper[c.col]
	if !c.upper {
		lower = rat.Max(lower, c.value)
	} else if upper.Sign() < 0 || c.value.Less(upper) {
		upper = c.value
	}
	if upper.Sign() >= 0 && upper.Less(lower) {
		return false
	}
	s.setBounds(int(c.col), lower, upper)
	s.touched = append(s.touched, c.col)
	return true
}

// openBound returns the least cost that a solution in an open node can have.
func (s *search) openBound() rat.Rat {
	least := s.current.bound
	for _, n := range append(s.stack, s.queue[:min(1, len(s.queue))]...) {
		least = math.Min(least, n.bound)
	}
	return s.best.roundUp(s.unscale(least))
}
