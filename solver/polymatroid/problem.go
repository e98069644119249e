// Package polymatroid minimises a linear cost over the integer points of one
// contra-polymatroid, or of the intersection of p of them: x(S) ≥ r(S) for every set
// S and each rank function r. With integer ranks the greedy's cost is at most p times
// its dual, so for one function it is optimal.
//
// A rank function is any Go function ([RankFunc], [IntFunc]), or a sum of [Terms],
// which is far quicker because the methods need not call it.
package polymatroid

import (
	"context"
	"math"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Problem is a contra-polymatroid, or an intersection of several. In a run,
// Raise.System is the index of the rank function.
type Problem struct {
	// Cost has one entry for each element.
	Cost  []rat.Rat
	Ranks []Rank
}

// Kind returns "contra-polymatroid".
func (p *Problem) Kind() string { return "contra-polymatroid" }

// Size returns the number of elements.
func (p *Problem) Size() int { return len(p.Cost) }

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat { return rat.Dot(p.Cost, x) }

// Validate checks the costs and indices, and that each rank function is monotone and
// supermodular. A Go function on more than [MaxChecked] elements is trusted.
func (p *Problem) Validate() error {
	if err := solver.NonNegative("cost", p.Cost); err != nil {
		return err
	}
	entries := 0
	for k, r := range p.Ranks {
		if missing(r) {
			return solver.Invalidf("ranks", k, "it is nil")
		}
		ts, listed := r.(Terms)
		for i, t := range ts {
			if entries += len(t.Set); entries > math.MaxInt32 {
				return solver.Invalidf("ranks", k, "the terms have more than %d entries in all", math.MaxInt32)
			}
			if _, e, found := csr.OutOfRange([][]int32{t.Set}, len(p.Cost)); found {
				return solver.Invalidf("ranks", k, "term %d: %s", i, csr.RangeCause("element", e, len(p.Cost)))
			}
		}
		if _, ok := plain(r); ok {
			continue
		}
		t, small := tabulate(r, len(p.Cost))
		if small {
			if err := t.check(k); err != nil {
				return err
			}
		} else if listed {
			return solver.Invalidf("ranks", k, "it has a negative value, so it must be checked to be monotone and supermodular; "+
				"that is done up to %d elements, and it has %d: use values of 0 or more", MaxChecked, len(t.elements))
		}
	}
	return nil
}

func missing(r Rank) bool {
	switch r := r.(type) {
	case RankFunc:
		return r == nil
	case IntFunc:
		return r == nil
	case *Terms:
		return r == nil
	}
	return r == nil
}

// allPlain reports whether every rank is a sum of non-negative terms.
func (p *Problem) allPlain() bool {
	return !slices.ContainsFunc(p.Ranks, func(r Rank) bool {
		_, ok := plain(r)
		return !ok
	})
}

// solvable returns a [*solver.InfeasibleError] if the empty set has a positive rank.
func (p *Problem) solvable() error {
	for k, r := range p.Ranks {
		if r.Value(solver.Set{}).Sign() > 0 {
			return &solver.InfeasibleError{Cause: "rank function %d is positive on the empty set", Indices: []int{k}}
		}
	}
	return nil
}

// View returns one system on the Boolean lattice for each rank function, with a = 1.
// Several make a product, in which all functions of largest rank are raised together.
func (p *Problem) View() (*solver.View, error) {
	v := &solver.View{Cost: p.Cost, Product: len(p.Ranks) > 1}
	for _, r := range p.Ranks {
		v.Systems = append(v.Systems, p.system(r))
	}
	if len(p.Ranks) == 0 {
		v.Systems = []solver.System{solver.Boolean{}}
	}
	return v, nil
}

func (p *Problem) system(r Rank) solver.System {
	return solver.Boolean{Support: solver.SetOf(support(r, len(p.Cost))...), R: r.Value}
}

// Feasible checks x(S) ≥ r(S) for all sets without listing them: by a maximum flow
// for [Terms], and by submodular minimisation for a function.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.Integral(x, len(p.Cost)); err != nil {
		return err
	}
	if err := p.solvable(); err != nil {
		return solver.Violationf("a rank function is positive on the empty set")
	}
	short, _ := p.shortfalls(context.Background(), x) // only a context can fail
	if len(short) == 0 {
		return nil
	}
	const shown = 20
	s := short[0]
	if len(s.elements) > shown {
		return solver.Violationf("a set of %d elements, the first being %d, is %v short of its rank in function %d", len(s.elements), s.elements[0], s.lack, s.system)
	}
	return solver.Violationf("the set %v is %v short of its rank in function %d", solver.SetOf(s.elements...), s.lack, s.system)
}

// shortfall is a set on which x lacks r(S) − x(S) in one rank function.
type shortfall struct {
	system   int
	elements []int32 // increasing
	lack     rat.Rat
}

// shortfalls returns at least one for each function that x violates.
func (p *Problem) shortfalls(ctx context.Context, x []rat.Rat) ([]shortfall, error) {
	short, err := termShortfalls(ctx, p.Ranks, x)
	for k, r := range p.Ranks {
		if _, ok := plain(r); !ok && err == nil {
			var s shortfall
			if s, err = worstSet(ctx, r, x); s.lack.Sign() > 0 {
				s.system = k
				short = append(short, s)
			}
		}
	}
	return short, err
}
