package steiner

import (
	"pdcover/internal/arith"
	"pdcover/rat"
	"pdcover/solver/steiner/internal/network"
)

const (
	// maxUnits bounds the sum of the costs in units. It leaves room for rounding up, and for
	// the edges that reductions add.
	maxUnits = network.MaxTotal / 4
	// finestStep is the most units in the costs' common divisor. Dual solutions are made of
	// whole units, and lose next to nothing by that.
	finestStep = 1 << 24
)

// units has costs as integers, each a multiple of step. They are rounded down only if their
// sum is too large a multiple of their greatest common divisor.
type units struct {
	cost []int64
	step int64
	unit rat.Rat
}

func newUnits(cost []rat.Rat) units {
	var largest, divisor rat.Rat
	for _, c := range cost {
		largest = rat.Max(largest, c)
	}
	u := units{cost: make([]int64, len(cost)), step: 1, unit: rat.Int(1)}
	if largest.IsZero() {
		return u
	}
	// The exact sum of many fractions can be very long, so they are rounded up first.
	var total rat.Rat
	coarse := powerAbove(largest.Quo(rat.Int(1 << 30)))
	for _, c := range cost {
		total = total.Add(c.Quo(coarse).Ceil())
	}
	least := total.Mul(coarse).Quo(rat.Int(maxUnits)) // the finest unit that fits
	for _, c := range cost {
		if divisor = arith.GCD(divisor, c); !divisor.IsZero() && divisor.Less(least) {
			divisor = powerAbove(least)
			break
		}
	}
	for u.step < finestStep && !divisor.Less(least.Mul(rat.Int(2*u.step))) {
		u.step *= 2
	}
	u.unit = divisor.Quo(rat.Int(u.step))
	for e, c := range cost {
		steps, _ := c.Quo(divisor).Floor().Int64()
		u.cost[e] = steps * u.step
	}
	return u
}

// value returns what some units are worth.
func (u units) value(count int64) rat.Rat { return rat.Int(count).Mul(u.unit) }

// powerAbove returns a power of two between x and 4x, for a positive x.
func powerAbove(x rat.Rat) rat.Rat {
	b := x.Big()
	return arith.Shifted(rat.Int(1), b.Num().BitLen()-b.Denom().BitLen()+1)
}
