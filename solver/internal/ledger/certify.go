package ledger

import (
	"math"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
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

// certify returns a feasible dual solution just below the ledger's, in the same order
// and without zeros, and a lower bound on its value. It scales y down by the worst
// overload and by the bound on the rounding errors in the loads, and then rounds each
// entry down to a short binary fraction. All of it is linear, and in float64.
func certify(l *Ledger[number.Float], roundings int) ([]solver.Raise, rat.Rat) {
	margin := float64(roundings+ownRoundings) * roundoff
	scale := max(1-margin, 0) / (1 + l.overload)

	var value, ranks float64
	for _, e := range l.Entries {
		value += float64(e.Y * e.Rank)
		ranks += float64(e.Rank)
	}
	if !(value*scale > 0) {
		return nil, rat.Rat{}
	}
	// Rounding every entry down to a multiple of grid loses at most grid·ranks.
	grid := math.Ldexp(1, math.Ilogb(value*scale/ranks*gridLoss))

	safe := make([]solver.Raise, 0, len(l.Entries))
	var dual compensated
	for _, e := range l.Entries {
		y := math.Floor(float64(e.Y)*scale/grid) * grid
		if exact, finite := rat.FromFloat(y); finite && y > 0 {
			safe = append(safe, e.WithY(exact))
			dual.add(float64(y * float64(e.Rank)))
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
