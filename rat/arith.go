package rat

import (
	"math"
	"math/big"
	"math/bits"
)

// Neg returns −x.
func (x Rat) Neg() Rat {
	if x.wide != nil {
		return Rat{wide: new(big.Rat).Neg(x.wide)}
	}
	return Rat{num: -x.num, den1: x.den1}
}

// Pos returns the positive part x⁺ = max(x, 0).
func (x Rat) Pos() Rat {
	if x.Sign() < 0 {
		return Rat{}
	}
	return x
}

// Add returns x + y.
func (x Rat) Add(y Rat) Rat {
	if x.wide == nil && y.wide == nil {
		if x.den1|y.den1 == 0 {
			if s, ok := add64(x.num, y.num); ok {
				return Rat{num: s}
			}
		} else if s, ok := addFractions(x.num, x.den1+1, y.num, y.den1+1); ok {
			return s
		}
	}
	return addWide(x, y)
}

// Sub returns x − y.
func (x Rat) Sub(y Rat) Rat { return x.Add(y.Neg()) }

// addFractions returns a/b + c/d by Knuth's method (TAOCP 4.5.1), whose
// intermediate values are hardly larger than the result.
func addFractions(a, b, c, d int64) (Rat, bool) {
	g := gcd(b, d)
	p, ok1 := mul64(a, d/g)
	q, ok2 := mul64(c, b/g)
	t, ok3 := add64(p, q)
	if !ok1 || !ok2 || !ok3 {
		return Rat{}, false
	}
	if t == 0 {
		return Rat{}, true
	}
	h := gcd(t, g)
	den, ok := mul64(b/g, d/h)
	return Rat{num: t / h, den1: den - 1}, ok
}

// addWide is addFractions on big integers. It takes gcds of the denominators
// only, where big.Rat.Add takes one of the full cross products.
func addWide(x, y Rat) Rat {
	if x.IsZero() {
		return y
	}
	if y.IsZero() {
		return x
	}
	p, q := x.view(), y.view()
	var g, bg, dg big.Int
	g.GCD(nil, nil, p.Denom(), q.Denom())
	bg.Quo(p.Denom(), &g)
	dg.Quo(q.Denom(), &g)
	sum := new(big.Rat).SetInt64(0)
	num, den := sum.Num(), sum.Denom()
	num.Add(num.Mul(p.Num(), &dg), dg.Mul(q.Num(), &bg))
	if num.Sign() == 0 {
		return Rat{}
	}
	g.GCD(nil, nil, num, &g)
	num.Quo(num, &g)
	den.Mul(&bg, dg.Quo(q.Denom(), &g))
	return adopt(sum)
}

// Mul returns x · y.
func (x Rat) Mul(y Rat) Rat {
	if x.IsZero() || y.IsZero() {
		return Rat{}
	}
	if x.wide == nil && y.wide == nil {
		a, b, c, d := x.num, x.den1+1, y.num, y.den1+1
		if g := gcd(a, d); g > 1 {
			a, d = a/g, d/g
		}
		if g := gcd(c, b); g > 1 {
			c, b = c/g, b/g
		}
		num, ok1 := mul64(a, c)
		den, ok2 := mul64(b, d)
		if ok1 && ok2 {
			return Rat{num: num, den1: den - 1}
		}
	}
	p, q := x.view(), y.view()
	var g, h, s, t big.Int
	g.GCD(nil, nil, p.Num(), q.Denom())
	h.GCD(nil, nil, q.Num(), p.Denom())
	product := new(big.Rat).SetInt64(0)
	product.Num().Mul(s.Quo(p.Num(), &g), t.Quo(q.Num(), &h))
	product.Denom().Mul(s.Quo(p.Denom(), &h), t.Quo(q.Denom(), &g))
	return adopt(product)
}

// Quo returns x / y. Like Go's own division, it panics if y is 0.
func (x Rat) Quo(y Rat) Rat {
	switch {
	case y.wide != nil:
		return x.Mul(adopt(new(big.Rat).Inv(y.wide)))
	case y.num > 0:
		return x.Mul(Rat{num: y.den1 + 1, den1: y.num - 1})
	case y.num < 0:
		return x.Mul(Rat{num: -y.den1 - 1, den1: -y.num - 1})
	}
	panic("rat: division by zero")
}

// Floor returns the largest integer that is at most x.
func (x Rat) Floor() Rat {
	if x.IsInt() {
		return x
	}
	if x.wide != nil {
		return FromBigInt(new(big.Int).Div(x.wide.Num(), x.wide.Denom()))
	}
	q := x.num / (x.den1 + 1)
	if x.num < 0 {
		q--
	}
	return Rat{num: q}
}

// Ceil returns the smallest integer that is at least x.
func (x Rat) Ceil() Rat { return x.Neg().Floor().Neg() }

// Sum returns the sum of xs.
func Sum(xs []Rat) Rat {
	// Terms whose denominators divide den add up in num, without a gcd. Decimals
	// soon make den a multiple of them all.
	var sum Rat
	num, den := int64(0), int64(1)
	for _, x := range xs {
		if d := x.den1 + 1; x.wide == nil {
			scale, term, ok1 := int64(1), x.num, true
			if d != den {
				scale = den / d
				term, ok1 = mul64(x.num, scale)
			}
			if total, ok2 := add64(num, term); scale*d == den && ok1 && ok2 {
				num = total
				continue
			}
			if lcm, ok := mul64(den/gcd(den, d), d); ok {
				sum, num, den = sum.Add(Frac(num, den)), 0, lcm
			}
		}
		sum = sum.Add(x)
	}
	return sum.Add(Frac(num, den))
}

// Dot returns the sum of xs[i]·ys[i] over the indices that both have.
func Dot(xs, ys []Rat) Rat {
	var sum Rat
	for i := range min(len(xs), len(ys)) {
		if !ys[i].IsZero() {
			sum = sum.Add(xs[i].Mul(ys[i]))
		}
	}
	return sum
}

func add64(a, b int64) (int64, bool) {
	s := a + b
	return s, (a^s)&(b^s) >= 0 && s != math.MinInt64
}

func mul64(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, hi == 0 && lo <= math.MaxInt64
}

// gcd returns the greatest common divisor of n ≠ 0 and d > 0.
func gcd(n, d int64) int64 {
	if d == 1 {
		return 1
	}
	a, b := magnitude(n), uint64(d)
	if a > b {
		a, b = b, a
	}
	// One division evens out the sizes; binary steps do the rest.
	if b %= a; b == 0 {
		return int64(a)
	}
	shift := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a)
	for b != 0 {
		b >>= bits.TrailingZeros64(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return int64(a << shift)
}
