package fixed

import (
	"math/big"
	"math/bits"

	"pdcover/rat"
	"pdcover/solver"
)

// Log is where a greedy writes its run. It takes each element at most once, and
// raises rows of rank 1.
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

// Greedy is one algorithm in both kinds of numbers.
type Greedy struct {
	Span   Span
	Exact  func(cost []rat.Rat, log *Log[rat.Rat]) error
	Scaled func(cost []Int, log *Log[Int]) error
	// Unpaid bounds, in units, the part of the final solution's true cost that
	// the dual of a rounded run does not pay for.
	Unpaid func(order []int32) int
}

// maxUnpaid is the share of the dual that rounding may leave unpaid. It keeps
// cost/dual within a few parts in 10¹⁰ of the proven factor.
const maxUnpaid = 1e-10

// Run runs the greedy in scaled integers if the mode asks for that, or leaves
// the choice and the instance is large. It uses rationals otherwise, and where
// the costs differ so much in size that the integers are too coarse.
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
func (g Greedy) runScaled(cost []rat.Rat) (*solver.Run, error) {
	scale, ok := NewScale(cost, g.Span)
	if !ok {
		return nil, nil
	}
	var high, low, carry uint64 // the dual may exceed 64 bits
	log := Log[Int]{book: func(y Int) rat.Rat {
		low, carry = bits.Add64(low, uint64(y), 0)
		high += carry
		return scale.value(y)
	}}
	if err := g.Scaled(scale.Cost, &log); err != nil {
		return nil, err
	}
	units := new(big.Int).SetUint64(high)
	dual := rat.FromBigInt(units.Lsh(units, 64).Add(units, new(big.Int).SetUint64(low)))
	exact := scale.Exact && !log.Rounded
	if !exact && float64(g.Unpaid(log.Order)) > maxUnpaid*dual.Float64() {
		return nil, nil
	}
	return log.run(len(cost), dual.Quo(scale.factor), exact), nil
}

// Indicator returns n entries: 1 for the given elements and 0 for the rest.
func Indicator(n int, elements []int32) []rat.Rat {
	x := make([]rat.Rat, n)
	for _, e := range elements {
		x[e] = rat.Int(1)
	}
	return x
}
