package fixed

import (
	"math/big"
	"math/bits"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Log is where a greedy writes its run. It takes each element at most once, and
// raises rows of rank 1 whose coefficients are 1.
type Log[T Number[T]] struct {
	Order  []int32
	Raises []solver.Raise
	// Rounded says that an element was taken when it was only nearly tight.
	Rounded bool

	book func(y T) rat.Rat // adds y to the dual, and returns its value
}

// Raise records y, unless it is 0, on a row of the current step.
func (l *Log[T]) Raise(system int, y T) {
	if y.Sign() > 0 {
		l.Raises = append(l.Raises, solver.Raise{System: system, Step: len(l.Order), Y: l.book(y)})
	}
}

func (l *Log[T]) run(n int, dual rat.Rat, exact bool) *solver.Run {
	return &solver.Run{X: Indicator(n, l.Order), Order: l.Order, Raises: l.Raises, Dual: dual, Exact: exact}
}

// Greedy is one algorithm in both kinds of numbers. They must stay within twice
// the span, and also within twice the larger of the dual and the largest cost.
type Greedy struct {
	Span   Span
	Exact  func(cost []rat.Rat, log *Log[rat.Rat]) error
	Scaled func(cost []Int, log *Log[Int]) error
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
	var dual rat.Rat
	log := Log[rat.Rat]{book: func(y rat.Rat) rat.Rat {
		dual = dual.Add(y)
		return y
	}}
	if err := g.Exact(cost, &log); err != nil {
		return nil, err
	}
	return log.run(len(cost), dual, true), nil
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
		size, cost = ceiling.Float64(), slices.Clone(cost)
		for e, c := range cost {
			cost[e] = rat.Min(c, ceiling)
		}
	}
	return nil, nil
}

// runAt runs the greedy at one scale, and says whether that was fine enough.
func (g Greedy) runAt(s scale) (run *solver.Run, fine bool, err error) {
	var high, low, carry uint64 // the dual may exceed 64 bits
	log := Log[Int]{book: func(y Int) rat.Rat {
		low, carry = bits.Add64(low, uint64(y), 0)
		high += carry
		return s.value(y)
	}}
	if err := g.Scaled(s.cost, &log); err != nil {
		return nil, false, err
	}
	units := new(big.Int).SetUint64(high)
	dual := rat.FromBigInt(units.Lsh(units, 64).Add(units, new(big.Int).SetUint64(low)))
	run = log.run(len(s.cost), dual.Quo(s.factor), s.exact && !log.Rounded)
	return run, run.Exact || float64(2*len(log.Order)+g.Lost) <= maxUnpaid*dual.Float64(), nil
}

// Indicator returns n entries: 1 for the given elements and 0 for the rest.
func Indicator(n int, elements []int32) []rat.Rat {
	x := make([]rat.Rat, n)
	for _, e := range elements {
		x[e] = rat.Int(1)
	}
	return x
}
