package fixed

import (
	"math/big"
	"math/bits"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/ledger"
	"pdcover/solver/internal/number"
)

// Outcome is what a greedy returns. It takes each element at most once, and raises rows
// of rank 1 whose coefficients are 1.
type Outcome[T Number[T]] struct {
	Order []int32
	Dual  ledger.Ledger[T]
	// Rounded says that an element was taken when it was only nearly tight.
	Rounded bool
}

// Greedy is one algorithm in both kinds of numbers. They must stay within twice
// the span, and also within twice the larger of the dual and the largest cost.
type Greedy struct {
	Span   Span
	Exact  func(cost []rat.Rat) (*Outcome[rat.Rat], error)
	Scaled func(cost []Int) (*Outcome[Int], error)
	// Cleanup returns a feasible part of a run's solution.
	Cleanup func(run *solver.Run) []rat.Rat
	// Lost bounds the units that a whole run leaves unpaid on the elements that it
	// takes, beyond two each: one from scaling, and one from a division.
	Lost int
}

// maxUnpaid is the share of the dual that rounding may leave unpaid. It keeps
// cost/dual within a few parts in 10¹⁰ of the proven factor.
const maxUnpaid = 1e-10

// Run runs the greedy in scaled integers if the mode asks for that, or leaves
// the choice and the instance is large. It uses rationals otherwise, and where
// no scale is fine enough.
func (g Greedy) Run(cost []rat.Rat, mode solver.Arithmetic, large bool) (*solver.Run, error) {
	if mode == solver.Float || mode == solver.Auto && large {
		if run, err := g.runScaled(cost); run != nil || err != nil {
			return run, err
		}
	}
	out, err := g.Exact(cost)
	if err != nil {
		return nil, err
	}
	return ledger.Run(&out.Dual, Indicator(len(cost), out.Order), out.Order, 0), nil
}

// runScaled returns no run and no error if the integers do not serve.
//
// A few huge costs can make the unit too coarse for the rest. The coarse run still
// gives a solution, of some cost U. No dual pays more than U on an element, so
// lowering the costs above 2U changes no choice, and allows a finer unit.
func (g Greedy) runScaled(cost []rat.Rat) (*solver.Run, error) {
	for size := g.Span.of(cost); size <= floatRange; {
		run, fine, err := g.runAt(newScale(cost, size))
		if fine || err != nil {
			return run, err
		}
		ceiling := rat.Dot(cost, g.Cleanup(run)).Mul(rat.Int(2))
		if ceiling.IsZero() {
			return run, nil
		}
		if 2*ceiling.Float64() >= size {
			break
		}
		size = ceiling.Float64()
		cost = slices.Clone(cost)
		for e, c := range cost {
			cost[e] = rat.Min(c, ceiling)
		}
	}
	return nil, nil
}

// runAt runs the greedy at one scale, and says whether that was fine enough.
func (g Greedy) runAt(s scale) (run *solver.Run, fine bool, err error) {
	out, err := g.Scaled(s.cost)
	if err != nil {
		return nil, false, err
	}
	run = &solver.Run{X: Indicator(len(s.cost), out.Order), Order: out.Order, Exact: s.exact && !out.Rounded}
	run.Raises = slices.Grow(run.Raises, len(out.Dual.Entries))
	var high, low, carry uint64 // the dual may exceed 64 bits
	for _, e := range out.Dual.Entries {
		run.Raises = append(run.Raises, e.WithY(s.value(e.Y)))
		low, carry = bits.Add64(low, uint64(e.Y), 0)
		high += carry
	}
	units := new(big.Int).SetUint64(high)
	dual := rat.FromBigInt(units.Lsh(units, 64).Add(units, new(big.Int).SetUint64(low)))
	run.Dual = dual.Quo(s.factor)
	return run, run.Exact || float64(2*len(out.Order)+g.Lost) <= maxUnpaid*dual.Float64(), nil
}

// Indicator is [number.Indicator].
func Indicator(n int, elements []int32) []rat.Rat { return number.Indicator(n, elements) }
