package fixed

import (
	"pdcover/rat"
	"pdcover/solver"
)

// Raise is a [solver.Raise] on a row of rank 1.
type Raise[T Number[T]] struct {
	System, Step int
	Y            T
}

// Outcome is the result of a greedy that takes each element at most once.
type Outcome[T Number[T]] struct {
	Order  []int32
	Raises []Raise[T]
	// Rounded says that an element was taken when it was only nearly tight.
	Rounded bool
}

// Greedy is one algorithm in both kinds of numbers.
type Greedy struct {
	Span   Span
	Exact  func(cost []rat.Rat) (Outcome[rat.Rat], error)
	Scaled func(cost []Int) (Outcome[Int], error)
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
	out, err := g.Exact(cost)
	if err != nil {
		return nil, err
	}
	run := newRun(len(cost), out, func(y rat.Rat) rat.Rat { return y })
	for _, r := range run.Raises {
		run.Dual = run.Dual.Add(r.Y)
	}
	return run, nil
}

// runScaled returns no run and no error if the integers do not serve.
func (g Greedy) runScaled(cost []rat.Rat) (*solver.Run, error) {
	scale, ok := NewScale(cost, g.Span)
	if !ok {
		return nil, nil
	}
	out, err := g.Scaled(scale.Cost)
	if err != nil {
		return nil, err
	}
	dual, exact := total(out.Raises), scale.Exact && !out.Rounded
	if !exact && float64(g.Unpaid(out.Order)) > maxUnpaid*dual.Float64() {
		return nil, nil
	}
	run := newRun(len(cost), out, scale.value)
	run.Dual, run.Exact = dual.Quo(scale.factor), exact
	return run, nil
}

func newRun[T Number[T]](n int, out Outcome[T], value func(T) rat.Rat) *solver.Run {
	run := &solver.Run{X: Indicator(n, out.Order), Order: out.Order, Exact: true}
	run.Raises = make([]solver.Raise, len(out.Raises))
	for i, r := range out.Raises {
		run.Raises[i] = solver.Raise{System: r.System, Step: r.Step, Y: value(r.Y)}
	}
	return run
}

// Indicator returns n entries: 1 for the given elements and 0 for the rest.
func Indicator(n int, elements []int32) []rat.Rat {
	x := make([]rat.Rat, n)
	for _, e := range elements {
		x[e] = rat.Int(1)
	}
	return x
}
