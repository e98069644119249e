package precedence

import (
	"context"
	"math"
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/bracket"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/grain"
	"pdcover/solver/internal/pace"
)

const (
	// totalCost and totalWeight bound the sums of the costs and of a demand's weights, in
	// the units of the search. The costs leave room for profits: see totalProfit.
	totalCost   = 1 << 52
	totalWeight = 1 << 61
	// The shares of several demands are tried so often at the root and at other nodes.
	rootTries = 40
	nodeTries = 3
	// maxPathSize bounds the posets from the root to a node, at about 300 MB.
	maxPathSize = 1 << 23
	// nodeOverhead is the work of a node's allocations.
	nodeOverhead = 600
)

// Optimum is branch and bound, depth first, on the closure relaxation. At each node it
// rounds the relaxation to solutions, fixes the elements that the flow's balances decide,
// and branches on one that the LP takes in part. It computes on numbers that are scaled
// to integers, so every bound is exact. The time is exponential in the worst case.
//
// A search that is cut short returns its best solution, and an error whose method
// LowerBound() rat.Rat gives a bound on the optimum. The error wraps [solver.ErrTooLarge]
// if numbers had to be rounded and only the rounded problem is solved, or if the tree is
// too deep for the memory.
func (p *Problem) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	if p.Feasible(start) != nil {
		if _, err := p.spare(); err != nil {
			return nil, err
		}
		start = slices.Repeat(rat.Ints(1), len(p.Cost))
	}
	s := &search{Counter: pace.Count(ctx), problem: p, bracket: bracket.New(ctx, p, start)}
	if !s.bracket.Closed() && s.Spend(0) {
		s.run()
	}
	return s.bracket.Result()
}

// search is the state of one call of Optimum.
type search struct {
	pace.Counter
	problem *Problem
	bracket *bracket.Bracket
	scale   grain.Scale
	// loose says that weights were rounded and a demand lowered to match, so that the
	// search may accept a choice that misses the true demand.
	loose bool

	upper    int64 // the cost of the best choice
	cutoff   int64 // of the pass under way; at most upper
	pathSize int
	tooDeep  bool // a node was passed over, so the pass proves nothing
}

func (s *search) run() {
	whole := s.newPoset()
	if s.Stopped {
		return
	}
	s.upper = math.MaxInt64
	s.offer(whole.choose(taken(s.bracket.X(), whole.element)))
	_, root := whole.decide(make([]bool, whole.len()), make([]bool, whole.len()))
	if len(root.demands) == 0 {
		s.offer(choice{})
		return
	}
	// A bound and solutions come first, since more shares may take long.
	var r relaxation
	var lower int64
	for _, tries := range []int{1, rootTries}[:min(len(root.demands), 2)] {
		if better := s.relax(root, tries, s.upper-s.scale.Grain); better.bound >= r.bound {
			r = better
		}
		s.improve(root, choice{}, r)
		lower = s.scale.Ceil(r.bound)
		if s.bracket.Raise(s.scale.Value(lower)); s.Stopped {
			return
		}
	}
	var cutoffs pace.Cutoffs
	for before := s.Spent; lower < s.upper; {
		s.cutoff = cutoffs.Next(s.scale, lower, s.upper, s.Spent-before)
		if s.branch(root, choice{}, r); s.Stopped || s.tooDeep {
			return
		}
		lower = s.cutoff
		s.bracket.Raise(s.scale.Value(lower))
	}
}

// taken marks the listed elements that x takes.
func taken(x []rat.Rat, elements []int32) []bool {
	marks := make([]bool, len(elements))
	for k, e := range elements {
		marks[k] = !x[e].IsZero()
	}
	return marks
}

// newPoset returns the problem in integers, with costs and demands no higher than the
// true ones. It is incomplete if the search has to stop.
func (s *search) newPoset() *poset {
	p, n := s.problem, int64(len(s.problem.Cost))
	order, _ := p.topological(p.successors())
	place := make([]int32, n)
	for k, e := range order {
		place[e] = int32(k)
	}
	var cost []int64
	cost, s.scale = grain.Round(p.Cost, s.bracket.High(), totalCost/n)
	q := &poset{element: order, cost: csr.Pick(cost, order)}
	q.link(csr.Group(len(order), func(add func(key, item int32)) {
		for _, arc := range p.Arcs {
			add(place[arc[1]], place[arc[0]])
		}
	}))
	for d := 0; d < len(p.Demands) && s.Spend(8*len(order)); d++ {
		weight, scale := grain.Round(p.Weights[d], p.Demands[d], totalWeight/n)
		need := scale.Units(p.Demands[d])
		if !scale.Exact {
			need -= grain.Loss * n * scale.Grain
			s.loose = true
		}
		q.demands = append(q.demands, demand{weight: csr.Pick(weight, order), need: need, share: 1})
	}
	return q
}

// offer notes a choice that meets the search's demands, if it is the cheapest so far.
func (s *search) offer(c choice) {
	if c.cost >= s.upper {
		return
	}
	s.upper, s.cutoff = c.cost, min(s.cutoff, c.cost)
	x := make([]rat.Rat, len(s.problem.Cost))
	for _, e := range c.elements {
		x[e] = rat.Int(1)
	}
	if !s.loose || s.problem.Feasible(x) == nil {
		s.bracket.Offer(x)
	}
	s.Spend(4*len(x)*(1+len(s.problem.Demands)) + len(s.problem.Arcs))
}

// improve offers the solutions that a relaxation suggests.
func (s *search) improve(q *poset, before choice, r relaxation) {
	best := s.round(q, r, r.inner)
	if other := s.round(q, r, r.outer); other.cost < best.cost {
		best = other
	}
	if before.cost+best.cost < s.upper {
		s.offer(before.with(best))
	}
}

// enough returns the bound on a poset above which no solution is below the cutoff.
func (s *search) enough(before choice) int64 { return s.cutoff - s.scale.Grain - before.cost }

// explore searches a poset, given what is taken before it.
func (s *search) explore(q *poset, before choice) {
	if len(q.demands) == 0 {
		s.offer(before)
		return
	}
	r := s.relax(q, nodeTries, s.enough(before))
	if r.bound > s.enough(before) || s.Stopped {
		return
	}
	s.improve(q, before, r)
	size := q.size() + len(before.elements)/8
	if s.pathSize += size; s.pathSize > maxPathSize {
		s.tooDeep = true
	} else {
		s.branch(q, before, r)
	}
	s.pathSize -= size
}

// branch searches a poset with and without one element, the side nearer the LP first.
func (s *search) branch(q *poset, before choice, r relaxation) {
	e := q.pivot(r)
	for _, with := range [2]bool{r.fraction >= 0.5, r.fraction < 0.5} {
		slack := s.enough(before) - r.bound
		if slack < 0 || !s.Spend(6*q.size()+nodeOverhead) {
			return
		}
		take, leave := q.fix(r, slack)
		take[e], leave[e] = take[e] || with, leave[e] || !with
		if more, left := q.decide(take, leave); left != nil {
			s.explore(left, before.with(more))
		}
	}
}

// fix marks the elements that a solution must take or leave out to cost at most slack
// more than the bound. Beyond the bound, a solution pays the negative balances that it
// takes and the positive ones that it leaves out.
func (q *poset) fix(r relaxation, slack int64) (take, leave []bool) {
	ifTaken := q.upward(func(e int32) int64 { return max(-r.balance[e], 0) })
	ifLeft := q.downward(func(e int32) int64 { return max(r.balance[e], 0) })
	take, leave = make([]bool, q.len()), make([]bool, q.len())
	for e := range take {
		take[e], leave[e] = ifLeft[e] > slack, ifTaken[e] > slack
	}
	return take, leave
}

// pivot returns an element that the LP takes in part, and that decides much of that part
// either way.
func (q *poset) pivot(r relaxation) int32 {
	inPart := func(e int32) int64 {
		if r.outer[e] && !r.inner[e] {
			return 1 + q.cost[e]
		}
		return 0
	}
	above, below := q.upward(inPart), q.downward(inPart)
	best, most := int32(0), 0.0
	for e := range q.len() {
		if worth := float64(above[e]) * float64(below[e]); inPart(e) > 0 && worth > most {
			best, most = e, worth
		}
	}
	return best
}
