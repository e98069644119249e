// Package safedual turns the dual solution of a floating-point greedy into one
// that is feasible in exact arithmetic.
//
// The greedy reports each column's load Σ a′·y, as it computed it, to an
// [Audit]. The audit scales y down by the worst overload and by a bound on the
// rounding errors in the loads, rounds each entry down to a short binary
// fraction, and bounds the value of the result from below. All of it is linear
// and in float64. The inputs must have passed number.FitsFloat, so that nothing
// overflows or underflows.
package safedual

import (
	"math"

	"pdcover/rat"
	"pdcover/solver"
)

const (
	// roundoff is the relative error of one float64 operation.
	roundoff = 0x1p-53
	// ownRoundings covers the conversion of a cost, a coefficient and a rank to
	// float64, and the few operations of this package, with room to spare.
	ownRoundings = 16
	// gridLoss is the share of the dual's value given up so that all entries have
	// one small denominator, which keeps a verifier's sums in machine words.
	gridLoss = 0x1p-36
)

// Raise is a [solver.Raise] in floating point, with the rank of its row.
type Raise struct {
	System, Step int
	Y            float64
	Rank         float64 // the nearest float64 to the rank, or less
}

// Audit collects the worst overload of a column. The zero value has seen none.
type Audit struct {
	overload float64 // the largest load/cost − 1, or 0
}

// Column records that y puts the given load on a column. Every column must be
// recorded, or known to carry no more than its cost up to the same rounding
// errors. A load on a column of cost 0 leaves y = 0 as the only safe answer, so
// a greedy must not raise a row that holds one.
func (a *Audit) Column(load, cost float64) {
	if math.IsNaN(load) {
		a.overload = math.Inf(1)
	} else if load > cost {
		a.overload = max(a.overload, load/cost-1)
	}
}

// Certify returns a feasible dual solution just below raises, in the same order
// and without zeros, and a lower bound on its value.
//
// The true load of a column may exceed the recorded one by roundings·2⁻⁵³ times
// the larger of the load and the cost. For a sum of products of non-negative
// numbers, or a cost from which they are subtracted, roundings is twice the
// number of terms.
func (a *Audit) Certify(raises []Raise, roundings int) ([]solver.Raise, rat.Rat) {
	margin := float64(roundings+ownRoundings) * roundoff
	scale := max(1-margin, 0) / (1 + a.overload)

	var value, ranks float64
	for _, r := range raises {
		if r.Y > 0 {
			value += float64(r.Y * r.Rank)
			ranks += r.Rank
		}
	}
	if !(value*scale > 0) {
		return nil, rat.Rat{}
	}
	// Rounding every entry down to a multiple of grid loses at most grid·ranks.
	grid := math.Ldexp(1, math.Ilogb(value*scale/ranks*gridLoss))

	safe := make([]solver.Raise, 0, len(raises))
	var dual compensated
	for _, r := range raises {
		y := math.Floor(r.Y*scale/grid) * grid
		if exact, finite := rat.FromFloat(y); finite && y > 0 {
			safe = append(safe, solver.Raise{System: r.System, Step: r.Step, Y: exact})
			dual.add(float64(y * r.Rank))
		}
	}
	bound, _ := rat.FromFloat((dual.sum + dual.lost) * (1 - ownRoundings*roundoff))
	return safe, bound
}

// compensated is a sum of n non-negative terms whose relative error is at most
// roundoff + (n·roundoff)² (Ogita, Rump and Oishi's Sum2).
type compensated struct{ sum, lost float64 }

func (c *compensated) add(x float64) {
	sum := c.sum + x
	part := sum - c.sum
	c.lost += (c.sum - (sum - part)) + (x - part)
	c.sum = sum
}
