// Package number lets one algorithm be written once for exact and floating-point
// numbers.
package number

import (
	"pdcover/internal/arith"
	"pdcover/rat"
)

// Number is satisfied by [rat.Rat] and [Float]. The zero value is 0.
type Number[T any] = arith.Number[T]

// Float is a float64 with the methods of [Number].
type Float = arith.Float

// From returns x, rounded to nearest if T is [Float].
func From[T Number[T]](x rat.Rat) T { return arith.From[T](x) }

// ToRat returns the exact value of x, which must be finite.
func ToRat[T Number[T]](x T) rat.Rat { return arith.ToRat(x) }

// FitsFloat reports whether an algorithm on these non-negative inputs may use [Float].
func FitsFloat(lists ...[]rat.Rat) bool { return arith.FitsFloat(lists...) }
