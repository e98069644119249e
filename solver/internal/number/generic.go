package number

import "pdcover/rat"

// Count returns k as a factor or divisor.
func Count[T Number[T]](k int32) T { return From[T](rat.Int(int64(k))) }

// Convert returns the values, each rounded to nearest if T is [Float].
func Convert[T Number[T]](values []rat.Rat) []T {
	out := make([]T, len(values))
	for i, v := range values {
		out[i] = From[T](v)
	}
	return out
}

// Min returns the smaller of x and y.
func Min[T Number[T]](x, y T) T {
	if y.Cmp(x) < 0 {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max[T Number[T]](x, y T) T {
	if y.Cmp(x) > 0 {
		return y
	}
	return x
}

// Pos returns x⁺, the larger of x and 0.
func Pos[T Number[T]](x T) T {
	var zero T
	return Max(zero, x)
}

// ExactSums reports whether every sum of some of these non-negative values is an
// integer that a [Float] holds exactly.
func ExactSums(values []rat.Rat) bool {
	var total float64
	for _, v := range values {
		if !v.IsInt() {
			return false
		}
		total += v.Float64()
	}
	return total < MaxInteger
}

// MaxInteger is the number up to which a [Float] holds every integer.
const MaxInteger = 1 << 53

// Indicator returns n entries: 1 for the given elements and 0 for the rest.
func Indicator(n int, elements []int32) []rat.Rat {
	x := make([]rat.Rat, n)
	for _, e := range elements {
		x[e] = rat.Int(1)
	}
	return x
}
