package exact

import (
	"math/big"
	"math/bits"

	"pdcover/lpbound/internal/lu"
)

// modular is the field of the integers modulo a prime below 2⁶³.
type modular uint64

// next returns the next prime, or the first after 0.
func (p modular) next() modular {
	if p == 0 {
		return firstPrime
	}
	for p += 2; !big.NewInt(int64(p)).ProbablyPrime(0); p += 2 {
	}
	return p
}

func (p modular) reduce(a *big.Int) uint64 {
	var r int64
	if a.IsInt64() {
		r = a.Int64() % int64(p)
	} else {
		r = new(big.Int).Rem(a, big.NewInt(int64(p))).Int64()
	}
	return uint64(r + r>>63&int64(p))
}

func (p modular) sub(a, b uint64) uint64 {
	d := int64(a - b)
	return uint64(d + d>>63&int64(p))
}

func (p modular) Mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, r := bits.Div64(hi, lo, uint64(p))
	return r
}

// Inverse returns a^(p−2), by Fermat's little theorem.
func (p modular) Inverse(a uint64) uint64 {
	inverse := uint64(1)
	for e := p - 2; e > 0; e, a = e>>1, p.Mul(a, a) {
		if e&1 != 0 {
			inverse = p.Mul(inverse, a)
		}
	}
	return inverse
}

func (p modular) Magnitude(a uint64) float64 { return float64(min(a, 1)) }

// multiplier is a factor f with ⌊f·2⁶⁴/p⌋, which spares each product its division
// (Shoup's method).
type multiplier struct{ f, ratio uint64 }

func (p modular) multiplier(f uint64) multiplier {
	ratio, _ := bits.Div64(f, 0, uint64(p))
	return multiplier{f, ratio}
}

func (p modular) times(m multiplier, a uint64) uint64 {
	quotient, _ := bits.Mul64(m.ratio, a) // or 1 less
	return p.sub(m.f*a-quotient*uint64(p), uint64(p))
}

func (p modular) Scatter(dense []uint64, f uint64, v lu.Vector[uint64]) {
	m := p.multiplier(f)
	for k, i := range v.Index {
		dense[i] = p.sub(dense[i], p.times(m, v.Value[k]))
	}
}

func (p modular) Subtract(dense []uint64, f uint64, v []uint64) {
	m := p.multiplier(f)
	for k, a := range v {
		dense[k] = p.sub(dense[k], p.times(m, a))
	}
}

// Gather sums in two words, modulo p·2⁶⁴, and divides once.
func (p modular) Gather(a uint64, v lu.Vector[uint64], dense []uint64) uint64 {
	var high, low, carry uint64
	for k, i := range v.Index {
		hi, lo := bits.Mul64(v.Value[k], dense[i])
		low, carry = bits.Add64(low, lo, 0)
		high = p.sub(high+hi+carry, uint64(p))
	}
	_, sum := bits.Div64(high, low, uint64(p))
	return p.sub(a, sum)
}
