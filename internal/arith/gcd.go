// Package arith has the number theory that package rat leaves out.
package arith

import "pdcover/rat"

// GCD returns the largest rational of which a and b are integer multiples.
func GCD(a, b rat.Rat) rat.Rat {
	p, ok1 := a.Int64()
	q, ok2 := b.Int64()
	if ok1 && ok2 {
		for q != 0 {
			p, q = q, p%q
		}
		return rat.Int(max(p, -p))
	}
	if a.IsZero() {
		return rat.Max(b, b.Neg())
	}
	// b/a in lowest terms has a/gcd as its denominator.
	return rat.Max(a, a.Neg()).Quo(rat.FromBigInt(b.Quo(a).Big().Denom()))
}
