package lpbound

import (
	"context"
	"errors"
	"math"
	"slices"

	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lu"
	"pdcover/lpbound/internal/simplex"
	"pdcover/rat"
)

const (
	// nearTie is the relative distance from the target within which a
	// floating-point objective says nothing. It exceeds what a safe bound loses.
	nearTie = 1e-6
	// maxCutRounds is how often a fractional node is cut before it is split.
	maxCutRounds = 20
	// exactEvery is the distance between exact nodes on a very long path.
	exactEvery = 8
	// nodePasses is about the work of a node besides its pivots, in passes over the program.
	nodePasses = 4
)

// process solves the current node, and returns its two children or none.
func (s *search) process(ctx context.Context, n *node) ([]*node, error) {
	s.nodes++
	for round := 0; ; round++ {
		solved, err := s.solveNode(ctx, n)
		if err != nil || n.bound > s.best.target {
			return nil, err
		}
		var fractional []int32
		if solved {
			x := s.simplex.X()
			if round == 0 {
				s.pseudo.observe(n.origin, s.simplex.Objective())
			}
			fractional = s.fractional(x)
			if round < maxCutRounds || len(fractional) == 0 {
				found, err := s.cut(ctx, x, s.model.Guess == nil && len(fractional) > 0)
				if err != nil {
					return nil, err
				}
				if found {
					s.unload()
					continue
				}
			}
			if err := s.round(ctx, x, len(fractional) == 0); err != nil || n.bound > s.best.target {
				return nil, err
			}
			if s.loaded != len(s.active) { // the rounded point broke a new row
				s.unload()
				continue
			}
		}
		if len(fractional) > 0 && !s.best.tooClose(s.simplex.Objective()) && !s.stalled(n) && !s.understated() {
			if s.wantsDive() {
				if open, err := s.dive(ctx, n); !open || err != nil {
					return nil, err
				}
				continue
			}
			if children := s.split(ctx, n, fractional); children != nil {
				return children, nil
			}
			continue
		}
		if children, settled, err := s.settle(ctx, n); settled || err != nil {
			return children, err
		}
	}
}

// stalled picks out some nodes of a path that is longer than any among binary
// columns. Floating point may be chasing a cheap column upward there, blind to the
// small value that matters.
func (s *search) stalled(n *node) bool { return n.depth > len(s.model.Cost) && n.depth%exactEvery == 0 }

// understated reports whether the node's point uses a column whose cost is capped in
// floating point. Its bound is then too weak to discard anything.
func (s *search) understated() bool {
	for j, v := range s.simplex.X() {
		if v > integrality && s.float.Cost[j] == maxCost {
			return true
		}
	}
	return false
}

// unload takes the basis back from the simplex method, before the rows change.
func (s *search) unload() {
	if s.loaded >= 0 {
		s.basis = s.simplex.Basis()
		s.loaded = -1
	}
}

// solveNode runs the simplex method, raises the node's bound, and reports
// whether there is an optimal point to work with.
func (s *search) solveNode(ctx context.Context, n *node) (bool, error) {
	if s.loaded != len(s.active) {
		s.unload()
		if n != s.root && s.retiredAt != s.nodes {
			// Once for each node, so that its rounds cannot cycle.
			s.retiredAt = s.nodes
			s.retire()
		}
		s.simplex.Load(&s.float, s.basis)
		s.loaded = len(s.active)
	}
	for cutoff := s.best.target * (1 + nearTie); ; cutoff = math.Inf(1) {
		outcome := s.simplex.Run(ctx, cutoff)
		s.y = s.simplex.Y(s.y)
		if outcome == simplex.Infeasible && s.best.known {
			s.simplex.FollowRay(s.y, 1+s.best.target+s.best.target)
		}
		s.lastBound = s.bounder.Bound(&s.float, s.y)
		n.bound = max(n.bound, s.lastBound)
		if err := s.spendPasses(ctx, nodePasses); err != nil {
			return false, err
		}
		if outcome == simplex.TooDense {
			return false, lu.ErrFill
		}
		if outcome != simplex.CutOff || n.bound > s.best.target {
			return outcome == simplex.Optimal && n.bound <= s.best.target && s.satisfies(s.simplex.X()), nil
		}
	}
}

// split fixes columns by their reduced costs and branches. It returns nil if the
// fixing has moved the optimum, so that the node must be solved again.
func (s *search) split(ctx context.Context, n *node, fractional []int32) []*node {
	x := s.simplex.X()
	if n == s.root && s.rootReduced == nil {
		s.rootBound = s.lastBound
		s.rootReduced = slices.Clone(s.bounder.Reduced)
		s.rootLower = slices.Clone(s.float.Lower)
		s.rootUpper = slices.Clone(s.float.Upper)
	}
	moved := false
	for c := range s.fixings(s.lastBound, s.bounder.Reduced, s.float.Lower, s.float.Upper) {
		s.apply(c)
		if n == s.root {
			s.keep(c.col)
		} else {
			n.changes = append(n.changes, c)
			s.fixed++
		}
		moved = moved || x[c.col] < s.float.Lower[c.col]-integrality || x[c.col] > s.float.Upper[c.col]+integrality
	}
	if moved {
		return nil
	}
	col := s.choose(ctx, fractional)
	value := s.simplex.X()[col]
	children := n.children(col, rat.Int(int64(value)))
	objective := s.simplex.Objective()
	part := value - math.Floor(value)
	children[0].origin = origin{col, up, 1 - part, objective}
	children[1].origin = origin{col, down, part, objective}
	return children
}

// children returns the nodes with a column above floor, and at most floor. The
// search dives into the first, because raising a column brings a cover nearer.
func (n *node) children(col int32, floor rat.Rat) []*node {
	child := func(c change) *node {
		return &node{parent: n, changes: []change{c}, depth: n.depth + 1, bound: n.bound}
	}
	return []*node{child(change{col, false, floor.Add(rat.Int(1))}), child(change{col, true, floor})}
}

// settle solves a node in exact arithmetic. It is not settled if that only found
// more rows.
func (s *search) settle(ctx context.Context, n *node) (children []*node, settled bool, err error) {
	s.unload()
	solution, err := s.solveExactly(ctx)
	if errors.Is(err, exact.ErrInfeasible) || err == nil && s.best.excludes(solution.Value) {
		return nil, true, nil
	}
	if err != nil {
		return nil, false, err
	}
	n.bound = max(n.bound, min(s.image(solution.Value, 0), math.MaxFloat64))
	// Branch where rounding up costs most.
	col := -1
	rounded := slices.Clone(solution.X)
	var dearest rat.Rat
	for j, v := range solution.X {
		if s.integer(int32(j)) && !v.IsInt() {
			rounded[j] = v.Ceil()
			if loss := s.model.Cost[j].Mul(rounded[j].Sub(v)); col < 0 || dearest.Less(loss) {
				col, dearest = j, loss
			}
		}
	}
	if col >= 0 {
		if err := s.try(ctx, rounded); err != nil || s.best.excludes(solution.Value) {
			return nil, true, err
		}
		return n.children(int32(col), solution.X[col].Floor()), true, nil
	}
	if found, err := s.cutExactly(ctx, solution.X); found || err != nil {
		return nil, false, err
	}
	s.accept(ctx, solution.X)
	return nil, true, nil
}

// fixings yields the tighter bounds that every improving solution obeys, given a
// safe bound and the reduced costs and column bounds that it was computed with.
func (s *search) fixings(bound float64, reduced, lower, upper []float64) func(yield func(change) bool) {
	// The last factor outweighs the rounding of the difference and the quotient.
	gap := (s.best.target - bound) * (1 + progress)
	return func(yield func(change) bool) {
		for j, d := range reduced {
			steps := math.Floor(gap / math.Abs(d))
			if !(steps >= 0 && steps < upper[j]-lower[j] && lower[j]+steps < maxInteger) || !s.integer(int32(j)) {
				continue
			}
			c := change{int32(j), true, rat.Int(int64(lower[j] + steps))}
			if d < 0 {
				c = change{int32(j), false, rat.Int(int64(upper[j] - steps))}
			}
			if !yield(c) {
				return
			}
		}
	}
}

// fixAtRoot tightens the global bounds, which must be the ones in force.
func (s *search) fixAtRoot() {
	s.refix = false
	for c := range s.fixings(s.rootBound, s.rootReduced, s.rootLower, s.rootUpper) {
		s.apply(c)
		s.keep(c.col)
	}
}

// keep makes the present bounds of a column global.
func (s *search) keep(j int32) { s.lower[j], s.upper[j] = s.exact.Lower[j], s.exact.Upper[j] }
