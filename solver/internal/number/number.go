// Package number lets one algorithm be written once for exact and floating-point
// numbers.
package number

import "pdcover/rat"

// Number is satisfied by [rat.Rat] and [Float]. The zero value is 0.
type Number[T any] interface {
	rat.Rat | Float
	Operations[T]
}

// Operations are the methods of a number type.
type Operations[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Cmp(T) int
	Sign() int
	Float64() float64
}

// Float is a float64 with the methods of [Number].
type Float float64

func (x Float) Add(y Float) Float { return x + y }
func (x Float) Sub(y Float) Float { return x - y }
func (x Float) Quo(y Float) Float { return x / y }
func (x Float) Sign() int         { return x.Cmp(0) }
func (x Float) Float64() float64  { return float64(x) }

// Cmp compares two numbers that are not NaN, without a branch.
func (x Float) Cmp(y Float) int { return bit(x > y) - bit(x < y) }

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Mul converts its result explicitly, which stops the compiler from fusing it
// with an addition on some processors and not on others.
func (x Float) Mul(y Float) Float { return Float(x * y) }

// From returns x, rounded to nearest if T is [Float].
func From[T Number[T]](x rat.Rat) T {
	var out T
	switch p := any(&out).(type) {
	case *rat.Rat:
		*p = x
	case *Float:
		*p = Float(x.Float64())
	}
	return out
}

// ToRat returns the exact value of x, which must be finite.
func ToRat[T Number[T]](x T) rat.Rat {
	if r, ok := any(&x).(*rat.Rat); ok {
		return *r
	}
	r, _ := rat.FromFloat(x.Float64())
	return r
}

// floatRange keeps sums, products and quotients of a few inputs far from
// overflow and underflow, where relative error bounds would not hold.
const floatRange = 1e60

// FitsFloat reports whether a greedy on these non-negative inputs may use
// [Float]. If not, it must stay exact.
func FitsFloat(lists ...[]rat.Rat) bool {
	for _, list := range lists {
		for _, x := range list {
			if f := x.Float64(); !x.IsZero() && (f > floatRange || f < 1/floatRange) {
				return false
			}
		}
	}
	return true
}
