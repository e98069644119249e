package setcover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver/internal/bracket"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/grain"
	"pdcover/solver/internal/pace"
)

const (
	// totalUnits is what the dearest set times the size of the matrix may come to, in
	// the units of the search. No sum then overflows.
	totalUnits = 1 << 60
	// A method's first turn on a part is firstTurn passes over its matrix. Turns then
	// double, until one on every part takes longestTurn, or shortestTurn passes.
	firstTurn    = 128
	shortestTurn = 16
	longestTurn  = effort.PerSecond / 8
	// handOver is the work after which a search that cannot branch gives up.
	handOver = 300 * effort.PerSecond
	// matrixOverhead is the work of allocating a matrix and the means to reduce it.
	matrixOverhead = 500
)

// Optimum reduces the instance and splits it into components. On each of those, several
// methods take turns until its bounds meet: the LP, local searches, dives, a dynamic
// program, and branch and bound. All compute on costs that are scaled to integers, so every
// bound is exact. Turns are measured in work, so the search takes one course everywhere.
//
// A search that is cut short returns its best cover, and an error whose method
// LowerBound() rat.Rat gives a bound on the optimum. The error wraps
// [solver.ErrTooLarge] if the costs had to be rounded and only the rounded problem is
// solved, or if the instance is too large to branch on and minutes of work have passed.
func (p *Problem) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	if p.Feasible(start) != nil {
		if err := p.coverable(); err != nil {
			return nil, err
		}
		start = p.indicator(upTo(len(p.Sets)))
	}
	s := &search{Counter: pace.Count(ctx), problem: p, bracket: bracket.New(ctx, p, start), random: rand.New(rand.NewPCG(1, 1))}
	if !s.bracket.Closed() && s.Spend(0) && s.split() {
		s.takeTurns()
	}
	return s.bracket.Result()
}

// search is the state of one call of Optimum.
type search struct {
	pace.Counter
	problem *Problem
	bracket *bracket.Bracket
	random  *rand.Rand
	scale   grain.Scale
	dearest int64

	settled  cover   // the sets that the reductions took, and the covers of closed parts
	parts    []*part // those still open
	reported int64   // the cost of the last cover passed to the bracket
}

// split reduces the instance, and gives each component a first bound and cover. It
// returns false if the search has to stop.
func (s *search) split() bool {
	p := s.problem
	size := len(p.Sets) + csr.Entries(p.Sets) + p.Elements
	s.dearest = totalUnits / int64(size)
	var cost []int64
	if cost, s.scale = grain.Round(p.Cost, s.bracket.High(), s.dearest); !s.Spend(4 * len(cost)) {
		return false
	}
	whole := newMatrix(csr.Distinct(p.Sets), p.Elements, cost)
	if !s.Spend(size) {
		return false
	}
	r := newReduction(whole)
	r.examineAll()
	m := r.finish(&s.Counter)
	if s.Stopped {
		return false
	}
	s.settled, s.reported = r.taken, math.MaxInt64
	for _, m := range m.components(&s.Counter) {
		if !s.Stopped {
			s.parts = append(s.parts, s.newPart(m))
		}
	}
	return !s.Stopped
}

// takeTurns works on the open parts until the bracket closes or the search has to stop.
func (s *search) takeTurns() {
	s.report()
	for passes := int64(firstTurn); len(s.parts) > 0 && !s.bracket.Closed() && !s.Stopped; passes *= 2 {
		var size int64
		for _, p := range s.parts {
			size += int64(p.m.size())
		}
		passes = min(passes, max(longestTurn/size, shortestTurn))
		for _, p := range s.parts {
			if !s.Stopped {
				s.turn(p, passes*int64(p.m.size()))
			}
		}
		s.report()
		if s.Spent > handOver && slices.ContainsFunc(s.parts, func(p *part) bool { return p.tree.tooDeep }) {
			break
		}
	}
	for _, p := range s.parts {
		p.tree.abandon()
	}
	s.report()
}

// report passes the sum of the parts to the bracket, and lets go of those that are closed.
func (s *search) report() {
	s.parts = slices.DeleteFunc(s.parts, func(p *part) bool {
		if !p.open() {
			p.tree.abandon()
			s.settled.sets = append(s.settled.sets, p.best.sets...)
			s.settled.cost += p.best.cost
		}
		return !p.open()
	})
	lower, upper := s.settled.cost, s.settled.cost
	for _, p := range s.parts {
		lower += p.lower
		upper += p.best.cost
	}
	if upper < s.reported {
		sets := slices.Clone(s.settled.sets)
		for _, p := range s.parts {
			sets = append(sets, p.best.sets...)
		}
		s.reported = upper
		s.bracket.Offer(s.problem.indicator(sets))
	}
	s.bracket.Raise(s.scale.Value(lower))
}
