// Package knapsack solves knapsack cover: choose items of least cost whose weight
// reaches a demand. An item may have many copies, and its copies may have rising
// costs and falling weights. The greedy costs at most twice its dual.
package knapsack

import (
	"pdcover/rat"
	"pdcover/solver"
)

// Problem is a knapsack cover. A solution gives the number of copies taken of each
// item. All numbers are non-negative.
//
// In a [solver.Run], System is always 0. An item stands once in Order for all its
// copies, and an item with Marginals once for each copy taken.
type Problem struct {
	Cost, Weight []rat.Rat
	Demand       rat.Rat
	// Copies says how often each item can be taken. Nil means once.
	Copies []rat.Rat
	// Marginals[e], where present, replaces Cost[e], Weight[e] and Copies[e]. Those
	// entries must still exist, and may be 0.
	Marginals map[int]Marginals
}

// Marginals lists what each copy of an item adds, in the order in which they are
// taken. Cost must not fall and Weight must not rise: the item's total cost is
// convex and its total weight concave.
type Marginals struct {
	Cost, Weight []rat.Rat
}

var one = rat.Int(1)

// Kind returns "knapsack-cover".
func (p *Problem) Kind() string { return "knapsack-cover" }

// Size returns the number of items.
func (p *Problem) Size() int { return len(p.Cost) }

// Validate returns a [*solver.InvalidError] if the data is malformed.
func (p *Problem) Validate() error {
	n := len(p.Cost)
	switch {
	case len(p.Weight) != n:
		return solver.Invalidf("weight", -1, "it has %d entries and cost has %d; give one of each for every item", len(p.Weight), n)
	case p.Copies != nil && len(p.Copies) != n:
		return solver.Invalidf("copies", -1, "it has %d entries and cost has %d; give one for every item, or leave the field out", len(p.Copies), n)
	case p.Demand.Sign() < 0:
		return solver.Invalidf("demand", -1, "%v is negative; it must be 0 or more", p.Demand)
	}
	if err := solver.NonNegative("cost", p.Cost); err != nil {
		return err
	}
	if err := solver.NonNegative("weight", p.Weight); err != nil {
		return err
	}
	for e, d := range p.Copies {
		if d.Sign() < 0 || !d.IsInt() {
			return solver.Invalidf("copies", e, "%v is not a count; it must be an integer, 0 or more", d)
		}
	}
	var first error // that of the lowest item, whatever the order of the map
	lowest := 0
	for e, m := range p.Marginals {
		if err := m.validate(e, n); err != nil && (first == nil || e < lowest) {
			first, lowest = err, e
		}
	}
	return first
}

func (m Marginals) validate(e, n int) error {
	if e < 0 || e >= n {
		return solver.Invalidf("cost", -1, "there are marginal values for item %d, but only %d items, numbered from 0", e, n)
	}
	if len(m.Weight) != len(m.Cost) {
		return solver.Invalidf("weight", e, "it lists %d marginal values and cost lists %d; give one of each for every copy", len(m.Weight), len(m.Cost))
	}
	for j := range m.Cost {
		switch {
		case m.Cost[j].Sign() < 0:
			return solver.Invalidf("cost", e, "the marginal value %v is negative; it must be 0 or more", m.Cost[j])
		case m.Weight[j].Sign() < 0:
			return solver.Invalidf("weight", e, "the marginal value %v is negative; it must be 0 or more", m.Weight[j])
		case j > 0 && m.Cost[j].Less(m.Cost[j-1]):
			return solver.Invalidf("cost", e, "the cost is not convex: the marginal values fall from %v to %v; no copy may cost less than the one before", m.Cost[j-1], m.Cost[j])
		case j > 0 && m.Weight[j-1].Less(m.Weight[j]):
			return solver.Invalidf("weight", e, "the weight is not concave: the marginal values rise from %v to %v; list what each copy adds, not the running total", m.Weight[j-1], m.Weight[j])
		}
	}
	return nil
}

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat {
	return p.total(x, p.Cost, func(m Marginals) []rat.Rat { return m.Cost })
}

// weigh returns the weight of x.
func (p *Problem) weigh(x []rat.Rat) rat.Rat {
	return p.total(x, p.Weight, func(m Marginals) []rat.Rat { return m.Weight })
}

func (p *Problem) total(x, each []rat.Rat, marginal func(Marginals) []rat.Rat) rat.Rat {
	var sum rat.Rat
	for e, count := range x[:min(len(x), len(each))] {
		if count.Sign() <= 0 {
			continue
		}
		if m, ok := p.Marginals[e]; ok {
			values := marginal(m)
			taken, _ := rat.Min(count, rat.Int(int64(len(values)))).Int64()
			sum = sum.Add(rat.Sum(values[:taken]))
		} else {
			sum = sum.Add(each[e].Mul(count))
		}
	}
	return sum
}

// copies returns how often item e can be taken.
func (p *Problem) copies(e int) rat.Rat {
	if m, ok := p.Marginals[e]; ok {
		return rat.Int(int64(len(m.Cost)))
	}
	if p.Copies == nil {
		return one
	}
	return p.Copies[e]
}

// Feasible checks exactly that x takes only copies that exist and meets the demand.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.Integral(x, p.Size()); err != nil {
		return err
	}
	for e, count := range x {
		if !count.IsZero() && p.copies(e).Less(count) {
			return solver.Violationf("x[%d] = %v, but the item can be taken at most %v times", e, count, p.copies(e))
		}
	}
	if weight := p.weigh(x); weight.Less(p.Demand) {
		return solver.Violationf("its weight %v is below the demand %v", weight, p.Demand)
	}
	return nil
}

// capacity returns the weight of all copies of all items.
func (p *Problem) capacity() rat.Rat {
	l := p.lots()
	if l.Copies == nil {
		return rat.Sum(l.Weight)
	}
	return rat.Dot(l.Weight, l.Copies)
}

// unmet is the error for a demand above the capacity.
func (p *Problem) unmet() error {
	return &solver.InfeasibleError{Cause: "the demand is " + p.Demand.String() + ", and all items together weigh " + p.capacity().String()}
}

// Guarantee returns the factor 2.
func (p *Problem) Guarantee() solver.Guarantee { return solver.Guarantee{Factor: new(rat.Int(2))} }

// Params returns δ, b and a. A coefficient is truncated only where the next rank is
// negative, so δ = 1, and it then equals the drop in rank, so b = 1. The least rank
// is the demand less the weight of all items.
func (p *Problem) Params() (solver.Params, bool) {
	params := solver.Params{Delta: one, B: 1}
	if p.Demand.Less(p.capacity()) {
		params.A = 1
	}
	return params, true
}

// View returns the Boolean lattice over all copies of all items, with a_{S,e} = u_e
// and r(S) the demand less the weight outside S. The paper orders the copies of an
// item in a chain; ties go to the lowest index, which has the same effect.
func (p *Problem) View() (*solver.View, error) { return p.lots().view(p.Size()) }
