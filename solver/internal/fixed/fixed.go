// Package fixed runs a greedy on costs that are scaled to 64-bit integers.
//
// It suits greedies that only add, subtract, and divide by a count. Costs and
// quotients are rounded down and nothing else is rounded, so the dual is
// feasible as it stands, and the run knows whether it was exact.
package fixed

import (
	"math"
	"math/bits"

	"pdcover/rat"
	"pdcover/solver/internal/number"
)

// Number is satisfied by [rat.Rat] and [Int]. The zero value is 0.
type Number[T any] interface {
	rat.Rat | Int
	number.Operations[T]
}

// Int is a number of units of a scale. Quo rounds a positive quotient down.
type Int int64

func (x Int) Add(y Int) Int    { return x + y }
func (x Int) Sub(y Int) Int    { return x - y }
func (x Int) Mul(y Int) Int    { return x * y }
func (x Int) Quo(y Int) Int    { return x / y }
func (x Int) Sign() int        { return int(x>>63) | int(uint64(-x)>>63) }
func (x Int) Float64() float64 { return float64(x) }

// Cmp compares without a branch. The difference must not overflow.
func (x Int) Cmp(y Int) int { return (x - y).Sign() }

// Count returns k as a factor or divisor.
func Count[T Number[T]](k int32) (out T) {
	switch p := any(&out).(type) {
	case *rat.Rat:
		*p = rat.Int(int64(k))
	case *Int:
		*p = Int(k)
	}
	return out
}

// Span says how large the numbers of a computation can get.
type Span int

// The spans. Either leaves room for four times as much.
const (
	Largest Span = iota // the largest cost
	Total               // the sum of all costs
)

const (
	spanBits = 60 // the span, in units, is below 2^spanBits
	// floatRange keeps the estimate of the span clear of overflow and underflow.
	floatRange = 1e200
)

// scale is a list of costs in units.
type scale struct {
	cost   []Int
	exact  bool    // no cost was rounded down
	factor rat.Rat // the number of units in 1
}

// of returns the span of the costs, up to rounding.
func (span Span) of(cost []rat.Rat) (size float64) {
	for _, c := range cost {
		if span == Total {
			size += c.Float64()
		} else {
			size = max(size, c.Float64())
		}
	}
	return size
}

// Units returns non-negative costs in a common unit in which their sum is below
// about 2⁶⁰, or false if that cannot be done exactly.
func Units(cost []rat.Rat) ([]Int, bool) {
	size := Total.of(cost)
	if size > floatRange {
		return nil, false
	}
	s := newScale(cost, size)
	return s.cost, s.exact
}

// newScale returns the costs in the finest unit that leaves room for size: a power
// of two, over their common denominator if that fits.
func newScale(cost []rat.Rat, size float64) scale {
	common := int64(1) // 0 once it overflows
	for _, c := range cost {
		if _, den, ok := c.Frac64(); !ok {
			common = 0
		} else if den != 1 && common%den != 0 {
			common, _ = rat.Int(common).Mul(rat.Int(denominator(common, den))).Int64()
		}
	}
	size = max(size, 1/floatRange)
	if common == 0 || size*float64(common) >= 1<<spanBits {
		common = 1
	}
	_, used := math.Frexp(size * float64(common))
	power, _ := rat.FromFloat(math.Ldexp(1, spanBits-used))
	s := scale{cost: make([]Int, len(cost)), exact: true, factor: power.Mul(rat.Int(common))}
	for e, c := range cost {
		var exact bool
		s.cost[e], exact = s.units(c)
		s.exact = s.exact && exact
	}
	return s
}

// denominator returns that of a/b in lowest terms.
func denominator(a, b int64) int64 {
	_, den, _ := rat.Frac(a, b).Frac64()
	return den
}

// units returns c in units, rounded down, and whether that is exact.
func (s *scale) units(c rat.Rat) (Int, bool) {
	num, den, small := c.Frac64()
	if factor, ok := s.factor.Int64(); ok && small {
		if den == 1 {
			return Int(num * factor), true
		}
		hi, lo := bits.Mul64(uint64(num), uint64(factor))
		quo, rem := bits.Div64(hi, lo, uint64(den))
		return Int(quo), rem == 0
	}
	scaled := c.Mul(s.factor)
	floor, _ := scaled.Floor().Int64()
	return Int(floor), scaled.IsInt()
}

// value returns what y units are worth.
func (s *scale) value(y Int) rat.Rat { return rat.Int(int64(y)).Quo(s.factor) }
