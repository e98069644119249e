package solver

import "pdcover/rat"

// Source names the result that proves a factor.
type Source string

// The results of the paper, and those of docs/theory.md.
const (
	Theorem1 Source = "Theorem 1" // bδ+a
	Theorem2 Source = "Theorem 2" // k(δ+1), or k
	Table1   Source = "Table 1"   // the application's factor
	// OwnAnalysis is the source of a [Guarantee] whose factor is not the table's.
	OwnAnalysis Source = "the application's analysis"
	TheoremA    Source = "Theorem A" // f(δ)+a on the Boolean lattice
	TheoremD    Source = "Theorem D" // the most sets that hold one member
)

// Sharpener is a problem with a further factor, which the paper does not have.
type Sharpener interface {
	// SharperFactor returns a factor of at least 1 with cost ≤ factor·dual, and the
	// result that proves it. On some instances the paper's factor is the smaller.
	SharperFactor() (rat.Rat, Source)
}

// source names the result behind the guarantee's factor.
func (g Guarantee) source() Source {
	if g.Note != "" {
		return OwnAnalysis
	}
	return Table1
}

// offer takes a proved factor as the best if it is below all earlier ones.
func (a *Analysis) offer(factor rat.Rat, source Source) {
	if a.Best == nil || factor.Less(*a.Best) {
		a.Best, a.BestSource = &factor, source
	}
}

// BooleanFactor returns f(δ) of Theorem A in docs/theory.md: 2 + 2 ln δ up to δ = 2,
// and δ + 2 ln 2 from there. It is rounded up in its ninth decimal, by exact
// arithmetic alone. A δ below 1 counts as 1.
//
// With z = (u−1)/(u+1), ln u is the sum of 2·zⁱ/i over the odd i. The terms from i on
// sum to at most 1/(1−z²) times the first of them, so every partial sum encloses ln u.
// The series goes on until both ends of the enclosure round to the same number.
func BooleanFactor(delta rat.Rat) rat.Rat {
	// As z ≤ 1/3, the enclosure is narrower than 10⁻²⁹ at this power. If it still holds
	// a multiple of 10⁻⁹, its upper end is returned, which is safe.
	const lastPower = 61
	one, two, billion := rat.Int(1), rat.Int(2), rat.Int(1e9)
	roundUp := func(x rat.Rat) rat.Rat { return x.Mul(billion).Ceil().Quo(billion) }

	u := rat.Min(rat.Max(delta, one), two)
	z := u.Sub(one).Quo(u.Add(one))
	square := z.Mul(z)
	low, power := rat.Max(delta, two), z
	for i := int64(1); ; i += 2 {
		term := power.Mul(rat.Frac(4, i))
		high := roundUp(low.Add(term.Quo(one.Sub(square))))
		low = low.Add(term)
		if i == lastPower || high.Equal(roundUp(low)) {
			return high
		}
		power = power.Mul(square)
	}
}

// BooleanBound returns the factor f(δ)+a of Theorem A. It holds for a single system
// with P1–P4 whose rows are all the subsets of its top row, and for b = 2 it is
// below [Params.SingleBound] but for the rounding of [BooleanFactor].
func (p Params) BooleanBound() rat.Rat { return BooleanFactor(p.Delta).Add(rat.Int(int64(p.A))) }
