package simplex

import (
	"math"
	"math/bits"

	"pdcover/lpbound/internal/lu"
)

const (
	// singular is the magnitude below which a pivot of the factorisation is taken
	// for rounding noise. Rows are scaled so that their entries are near 1.
	singular = 1e-11
	// noise is the magnitude below which a computed entry is dropped.
	noise = 1e-14
	// word is the number of bits in a word of marks.
	word = 64
)

type packed = lu.Vector[float64]

// floats is the field of float64.
type floats struct{}

func (floats) Mul(a, b float64) float64  { return a * b }
func (floats) Inverse(a float64) float64 { return 1 / a }

func (floats) Magnitude(a float64) float64 {
	if a = math.Abs(a); a > singular {
		return a
	}
	return 0
}

func (floats) Scatter(dense []float64, f float64, v packed) {
	values := v.Value[:len(v.Index)]
	for k, i := range v.Index {
		dense[i] -= float64(f * values[k])
	}
}

func (floats) Subtract(dense []float64, f float64, v []float64) {
	for ; len(v) >= 4 && len(dense) >= 4; dense, v = dense[4:], v[4:] {
		dense[0] -= float64(f * v[0])
		dense[1] -= float64(f * v[1])
		dense[2] -= float64(f * v[2])
		dense[3] -= float64(f * v[3])
	}
	for k, a := range v {
		dense[k] -= float64(f * a)
	}
}

func (floats) Gather(a float64, v packed, dense []float64) float64 {
	values := v.Value[:len(v.Index)]
	for k, i := range v.Index {
		a -= float64(values[k] * dense[i])
	}
	return a
}

// bitset is a set of small numbers.
type bitset []uint64

// emptied returns an empty set for the numbers below n, in the storage of b.
func (b bitset) emptied(n int) bitset { return lu.Zeroed(b, (n+word-1)/word) }

func (b bitset) add(i int32)      { b[uint32(i)/word] |= 1 << (uint32(i) % word) }
func (b bitset) has(i int32) bool { return b[uint32(i)/word]>>(uint32(i)%word)&1 != 0 }

// vector is a dense array with a mark on each place that may not be 0. Passing over it
// takes a step for each word of marks and each mark, so sparse vectors are cheap.
type vector struct {
	value []float64
	marks bitset
	index []int32 // after collect, the places that are not 0
	// domain has every place that is ever used, and size is their number. Once work
	// passes that, all are marked, which spares marking each.
	domain     bitset
	size, work int
}

// resize makes v a vector of n zeros, all in its domain.
func (v *vector) resize(n int) {
	v.value = lu.Zeroed(v.value, n)
	v.index = v.index[:0]
	v.marks = v.marks.emptied(n)
	v.domain = v.domain.emptied(n)
	for i := range int32(n) {
		v.domain.add(i)
	}
	v.size, v.work = n, 0
}

// clear sets v to 0. It must not have changed since collect.
func (v *vector) clear() {
	for _, i := range v.index {
		v.value[i] = 0
	}
	clear(v.marks)
	v.index, v.work = v.index[:0], 0
}

func (v *vector) add(i int32, a float64) {
	v.value[i] += a
	v.marks.add(i)
}

// subtract takes f·p from v.
func (v *vector) subtract(f float64, p packed) {
	floats{}.Scatter(v.value, f, p)
	switch {
	case v.work > v.size:
	case v.work+len(p.Index) > v.size:
		copy(v.marks, v.domain)
	default:
		for _, i := range p.Index {
			v.marks.add(i)
		}
	}
	v.work += len(p.Index)
}

// collect drops the noise and lists the rest. It returns the work since clear.
func (v *vector) collect() int {
	index, value := v.index[:0], v.value
	for w, marks := range v.marks {
		for ; marks != 0; marks &= marks - 1 {
			if i := w*word + bits.TrailingZeros64(marks); math.Abs(value[i]) > noise {
				index = append(index, int32(i))
			} else {
				value[i] = 0
			}
		}
	}
	v.index = index
	return v.work + min(v.work, v.size) + 3*len(v.marks) + 4*len(index)
}

// scale multiplies each entry by its factor.
func (v *vector) scale(factors []float64) {
	for w, marks := range v.marks {
		for ; marks != 0; marks &= marks - 1 {
			i := w*word + bits.TrailingZeros64(marks)
			v.value[i] *= factors[i]
		}
	}
}

// squaredNorm must follow collect.
func (v *vector) squaredNorm() (sum float64) {
	for _, i := range v.index {
		sum += float64(v.value[i] * v.value[i])
	}
	return sum
}
