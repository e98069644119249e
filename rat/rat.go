// Package rat provides immutable exact rational numbers.
//
// A number stays in two machine words while its numerator and denominator fit,
// and moves to [math/big] when they do not, so no operation overflows and
// small numbers never allocate.
package rat

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Rat is an exact rational number. The zero value is 0. Compare numbers with
// [Rat.Cmp] or [Rat.Equal], not with ==.
type Rat struct {
	// The value is num/(den1+1) in lowest terms, unless wide is set. num is
	// never math.MinInt64, so it can always be negated.
	num, den1 int64
	wide      *big.Rat // set only if the value does not fit; never modified
}

// Int returns the integer n.
func Int(n int64) Rat {
	if n == math.MinInt64 {
		return Rat{wide: new(big.Rat).SetInt64(n)}
	}
	return Rat{num: n}
}

// Ints returns the given integers as a slice.
func Ints(ns ...int64) []Rat {
	out := make([]Rat, len(ns))
	for i, n := range ns {
		out[i] = Int(n)
	}
	return out
}

// Frac returns n/d. Like Go's own division, it panics if d is 0.
func Frac(n, d int64) Rat { return Int(n).Quo(Int(d)) }

// FromBig returns the value of b, which it does not keep.
func FromBig(b *big.Rat) Rat {
	if x := adopt(b); x.wide == nil {
		return x
	}
	return Rat{wide: new(big.Rat).Set(b)}
}

// FromBigInt returns the value of n, which it does not keep.
func FromBigInt(n *big.Int) Rat {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Rat{wide: new(big.Rat).SetInt(n)}
}

// FromFloat returns the exact value of f, and false if f is not finite.
func FromFloat(f float64) (Rat, bool) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Rat{}, false
	}
	if f == 0 {
		return Rat{}, true
	}
	frac, exp := math.Frexp(f)
	mant := int64(frac * (1 << 53))
	zeros := bits.TrailingZeros64(magnitude(mant))
	mant, exp = mant>>zeros, exp-53+zeros
	switch {
	case exp <= 0 && exp > -63:
		return Rat{num: mant, den1: 1<<-exp - 1}, true
	case exp > 0 && math.Abs(f) < 1<<63:
		return Rat{num: mant << exp}, true
	}
	return adopt(new(big.Rat).SetFloat64(f)), true
}

// adopt takes ownership of b.
func adopt(b *big.Rat) Rat {
	if n := b.Num(); n.IsInt64() && n.Int64() != math.MinInt64 {
		if b.IsInt() {
			return Rat{num: n.Int64()}
		}
		if d := b.Denom(); d.IsInt64() {
			return Rat{num: n.Int64(), den1: d.Int64() - 1}
		}
	}
	return Rat{wide: b}
}

// view returns x as a big.Rat that the caller must not modify.
func (x Rat) view() *big.Rat {
	if x.wide != nil {
		return x.wide
	}
	// x is in lowest terms, so the parts are set directly, without a gcd.
	b := new(big.Rat).SetInt64(x.num)
	b.Denom().SetInt64(x.den1 + 1)
	return b
}

// Big returns x as a new big.Rat.
func (x Rat) Big() *big.Rat {
	if x.wide != nil {
		return new(big.Rat).Set(x.wide)
	}
	return x.view()
}

// Int64 returns x and true if x is an integer of magnitude below 2⁶³.
func (x Rat) Int64() (int64, bool) {
	if x.wide != nil || x.den1 != 0 {
		return 0, false
	}
	return x.num, true
}

// Frac64 returns x in lowest terms with den > 0, and false if a part does not
// fit in an int64.
func (x Rat) Frac64() (num, den int64, ok bool) { return x.num, x.den1 + 1, x.wide == nil }

// Float64 returns the float64 nearest to x, or ±Inf if x is out of range.
func (x Rat) Float64() float64 {
	if x.wide == nil && x.den1 == 0 {
		return float64(x.num)
	}
	return x.fractionFloat()
}

func (x Rat) fractionFloat() float64 {
	if x.wide == nil && magnitude(x.num) <= 1<<53 && (x.den1 < 1<<53 || x.den1&(x.den1+1) == 0) {
		return float64(x.num) / float64(x.den1+1)
	}
	f, _ := x.view().Float64()
	return f
}

// IsInt reports whether x is an integer.
func (x Rat) IsInt() bool {
	if x.wide != nil {
		return x.wide.IsInt()
	}
	return x.den1 == 0
}

// IsZero reports whether x is 0.
func (x Rat) IsZero() bool { return x.num == 0 && x.wide == nil }

// Sign returns -1, 0 or 1 as x is negative, zero or positive.
func (x Rat) Sign() int {
	if x.wide != nil {
		return x.wide.Sign()
	}
	return int(x.num>>63) | int(uint64(-x.num)>>63)
}

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y.
func (x Rat) Cmp(y Rat) int {
	if x.wide != nil || y.wide != nil {
		return x.view().Cmp(y.view())
	}
	if x.den1 == y.den1 {
		return cmp.Compare(x.num, y.num)
	}
	sign := x.Sign()
	if c := cmp.Compare(sign, y.Sign()); c != 0 {
		return c
	}
	xHi, xLo := bits.Mul64(magnitude(x.num), uint64(y.den1+1))
	yHi, yLo := bits.Mul64(magnitude(y.num), uint64(x.den1+1))
	if xHi != yHi {
		return sign * cmp.Compare(xHi, yHi)
	}
	return sign * cmp.Compare(xLo, yLo)
}

// Equal reports whether x = y.
func (x Rat) Equal(y Rat) bool {
	return x == y || x.wide != nil && y.wide != nil && x.wide.Cmp(y.wide) == 0
}

// Less reports whether x < y.
func (x Rat) Less(y Rat) bool { return x.Cmp(y) < 0 }

// Min returns the smaller of x and y.
func Min(x, y Rat) Rat {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max(x, y Rat) Rat {
	if x.Less(y) {
		return y
	}
	return x
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return uint64(-n)
	}
	return uint64(n)
}
