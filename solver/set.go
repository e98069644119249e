package solver

import (
	"iter"
	"math/bits"
	"strconv"
	"strings"
)

// Set is an immutable set of elements, numbered from 0. The zero value is
// empty. Sets can be compared with == and used as map keys.
type Set struct {
	low  uint64 // elements 0 to 63
	high string // the rest, eight to a byte, without trailing zero bytes
}

const lowBits = 64

// SetOf returns the set of the given elements. Negative ones are ignored.
func SetOf[T int | int32](elements ...T) Set {
	var s Set
	var high []byte
	for _, e := range elements {
		if e >= lowBits {
			i := int(e-lowBits) / 8
			high = append(high, make([]byte, max(0, i+1-len(high)))...)
			high[i] |= 1 << (e % 8)
		} else if e >= 0 {
			s.low |= 1 << e
		}
	}
	s.high = string(high)
	return s
}

// FullSet returns {0, …, n−1}.
func FullSet(n int) Set {
	if n <= lowBits {
		return Set{low: 1<<max(n, 0) - 1}
	}
	high := strings.Repeat("\xff", (n-lowBits)/8) + string([]byte{1<<(n%8) - 1})
	return Set{low: 1<<lowBits - 1, high: strings.TrimRight(high, "\x00")}
}

// Has reports whether e is in s.
func (s Set) Has(e int) bool {
	if e < lowBits {
		return e >= 0 && s.low>>e&1 != 0
	}
	i := (e - lowBits) / 8
	return i < len(s.high) && s.high[i]>>(e%8)&1 != 0
}

// lastMissing returns the largest element up to e that s lacks, or −1.
func (s Set) lastMissing(e int) int {
	for e >= lowBits && s.Has(e) {
		if s.high[(e-lowBits)/8] == 0xff {
			e -= e % 8
		}
		e--
	}
	if e < 0 || e >= lowBits {
		return e
	}
	return bits.Len64(^s.low&FullSet(e+1).low) - 1
}

// Len returns the number of elements in s.
func (s Set) Len() int {
	n := bits.OnesCount64(s.low)
	for i := range len(s.high) {
		n += bits.OnesCount8(s.high[i])
	}
	return n
}

// All yields the elements of s in increasing order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := s.low; w != 0; w &= w - 1 {
			if !yield(bits.TrailingZeros64(w)) {
				return
			}
		}
		for i := range len(s.high) {
			for b := s.high[i]; b != 0; b &= b - 1 {
				if !yield(lowBits + 8*i + bits.TrailingZeros8(b)) {
					return
				}
			}
		}
	}
}

// With returns s ∪ {e}.
func (s Set) With(e int) Set { return s.Union(SetOf(e)) }

// Without returns s ∖ {e}.
func (s Set) Without(e int) Set {
	if e >= 0 && e < lowBits {
		return Set{s.low &^ (1 << e), s.high}
	}
	return s.Minus(SetOf(e))
}

// Union returns s ∪ t.
func (s Set) Union(t Set) Set {
	return Set{s.low | t.low, combine(s.high, t.high, func(a, b byte) byte { return a | b })}
}

// Intersect returns s ∩ t.
func (s Set) Intersect(t Set) Set {
	return Set{s.low & t.low, combine(s.high, t.high, func(a, b byte) byte { return a & b })}
}

// Minus returns s ∖ t.
func (s Set) Minus(t Set) Set {
	return Set{s.low &^ t.low, combine(s.high, t.high, func(a, b byte) byte { return a &^ b })}
}

// SubsetOf reports whether s ⊆ t.
func (s Set) SubsetOf(t Set) bool {
	if s.low&^t.low != 0 || len(s.high) > len(t.high) {
		return false
	}
	for i := range len(s.high) {
		if s.high[i]&^t.high[i] != 0 {
			return false
		}
	}
	return true
}

// String returns s as in "{0,2}".
func (s Set) String() string {
	var parts []string
	for e := range s.All() {
		parts = append(parts, strconv.Itoa(e))
	}
	return "{" + strings.Join(parts, ",") + "}"
}

func combine(s, t string, op func(a, b byte) byte) string {
	if s == "" && t == "" {
		return ""
	}
	out := make([]byte, max(len(s), len(t)))
	copy(out, s)
	for i := range out {
		var b byte
		if i < len(t) {
			b = t[i]
		}
		out[i] = op(out[i], b)
	}
	return strings.TrimRight(string(out), "\x00")
}
