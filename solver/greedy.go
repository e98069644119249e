package solver

import (
	"errors"
	"fmt"
	"slices"

	"pdcover/rat"
)

// ErrStuck is wrapped by the error of a run that reaches a row of positive rank
// whose truncated coefficients are all 0, although the system has solutions.
// That cannot happen under P1–P5.
var ErrStuck = errors.New("the greedy cannot go on")

// Greedy runs the primal-dual greedy on the truncation of a view: the algorithm
// of Section 1 on a single system, and the revised algorithm of Section 3, less
// its clean-up, on a product. The run is over the view's own elements, its
// systems are numbered as in the view, and it keeps raises with y = 0.
func Greedy(v *View) (*Run, error) {
	if err := v.Validate(); err != nil {
		return nil, err
	}
	if v.Product {
		return revisedGreedy(v)
	}
	return singleGreedy(v.Cost, v.Systems[0])
}

// singleGreedy is the algorithm of Section 1, applied to the truncation. Under
// P1–P5, x is feasible and costs at most (bδ+a) times the dual (Theorem 1). It
// makes O(n²) oracle calls.
//
// It departs from the text in form only. It moves from row to row by φ, as
// Section 2 explains, and sets x_e in the same loop, since equation (1) needs
// only the current row and the next.
func singleGreedy(cost []rat.Rat, sys System) (*Run, error) {
	d := newDualPhase(cost)
	for s := sys.Top(); sys.Rank(s).Sign() > 0; { // (a), (b)
		e, ok := d.raise([]activeRow{{0, sys, s}}) // (c)
		if !ok {
			return nil, stuck(activeRow{0, sys, s})
		}
		d.run.X[e] = copiesNeeded(sys, s, e) // equation (1)
		s = sys.Phi(s, e)                    // (d)
	}
	return d.run, nil
}

// copiesNeeded returns ⌈(r(S)⁺ − r(φ_e(S))⁺) / a′_{S,e}⌉, and 0 if a′_{S,e} = 0.
func copiesNeeded(sys System, s Set, e int) rat.Rat {
	a := Truncated(sys, s, e)
	if a.IsZero() {
		return a
	}
	return Drop(sys, s, e).Quo(a).Ceil()
}

// activeRow is the row that a system of the view has reached.
type activeRow struct {
	index int
	sys   System
	set   Set
}

// dualPhase is the state that both algorithms keep.
type dualPhase struct {
	slack []rat.Rat // c_e − Σ a′_{S,e} y_S
	run   *Run
}

func newDualPhase(cost []rat.Rat) dualPhase {
	return dualPhase{slices.Clone(cost), &Run{X: make([]rat.Rat, len(cost)), Exact: true}}
}

// raise lifts the rows' dual variables uniformly until an element is tight, and
// returns the lowest such element. An element with a′ = 0 in all the rows cannot
// become tight, even if it has no slack; ok is false if all are like that.
func (d dualPhase) raise(rows []activeRow) (tight int, ok bool) {
	rate := make([]rat.Rat, len(d.slack))
	for _, row := range rows {
		for e := range row.set.All() {
			rate[e] = rate[e].Add(Truncated(row.sys, row.set, e))
		}
	}
	var y rat.Rat
	for e, a := range rate {
		if a.IsZero() {
			continue
		}
		if room := d.slack[e].Quo(a); !ok || room.Less(y) {
			tight, y, ok = e, room, true
		}
	}
	if !ok {
		return 0, false
	}
	for e, a := range rate {
		d.slack[e] = d.slack[e].Sub(a.Mul(y))
	}
	for _, row := range rows {
		d.run.Raises = append(d.run.Raises, Raise{System: row.index, Step: len(d.run.Order), Y: y})
		d.run.Dual = d.run.Dual.Add(y.Mul(row.sys.Rank(row.set)))
	}
	d.run.Order = append(d.run.Order, int32(tight))
	return tight, true
}

// stuck explains why no element of a row with positive rank can become tight.
func stuck(row activeRow) error {
	if row.sys.Rank(Set{}).Sign() > 0 {
		return &InfeasibleError{Cause: "system %d has a row with no elements and a positive rank", Indices: []int{row.index}}
	}
	return fmt.Errorf("%w: row %v has a positive rank, but no element lowers it", ErrStuck, row.set)
}
