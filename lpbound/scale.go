package lpbound

// The floating-point image of a model. Scales are powers of two, so each number
// is rounded once. A number that is out of range is replaced by one that weakens
// the program, so a bound on the image still holds for the model.

import (
	"math"
	"slices"

	"pdcover/internal/arith"
	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// maxCost caps a scaled cost. Beside it the median cost is rounding noise.
	maxCost = 1e15
	// maxInteger is the end of the range in which float64 holds every integer.
	maxInteger = 1 << 53
	// A row is scaled so that its largest coefficient is near 1, but by so many
	// powers of two more if that leaves its right-hand side too small or too large
	// for the engines' absolute tolerances.
	maxRowBoost, maxRHSExponent = 16, 50
)

// exponent returns log₂|a| to within 1, for a ≠ 0.
func exponent(a rat.Rat) int {
	if _, _, short := a.Frac64(); short {
		return math.Ilogb(a.Float64())
	}
	b := a.Big()
	return b.Num().BitLen() - b.Denom().BitLen()
}

// scaleDown returns the float64 nearest to a/2ᵉ.
func scaleDown(a rat.Rat, e int) float64 {
	if f := a.Float64(); a.IsZero() || math.Abs(f) > lp.Tiny && !math.IsInf(f, 0) {
		return math.Ldexp(f, -e)
	}
	return arith.Shifted(a, -e).Float64()
}

// scaleCosts returns the costs divided by 2ᵉ, which brings their median near 1.
// The median, because a few prohibitive costs should not make all others look 0.
func scaleCosts(cost []rat.Rat) (scaled []float64, e int) {
	exponents := make([]int, 0, len(cost))
	for _, c := range cost {
		if !c.IsZero() {
			exponents = append(exponents, exponent(c))
		}
	}
	if slices.Sort(exponents); len(exponents) > 0 {
		e = exponents[len(exponents)/2]
	}
	scaled = make([]float64, len(cost))
	for j, c := range cost {
		if f := scaleDown(c, e); f >= lp.Tiny {
			scaled[j] = min(f, maxCost)
		}
	}
	return scaled, e
}

// unscale returns a bound on the image as a bound on the model.
func (m *master) unscale(bound float64) rat.Rat {
	value, _ := rat.FromFloat(bound)
	return arith.Shifted(value, m.costExponent)
}

// image returns a scaled value, rounded toward ±Inf.
func (m *master) image(value rat.Rat, toward float64) float64 {
	return math.Nextafter(scaleDown(value, m.costExponent), toward)
}

// scaleRow returns the image of a row.
func scaleRow(row solver.Row) lp.Row {
	e := math.MinInt
	for _, a := range row.Coefs {
		if !a.IsZero() {
			e = max(e, exponent(a))
		}
	}
	if e == math.MinInt {
		e = 0
	}
	if !row.RHS.IsZero() {
		rhs := exponent(row.RHS)
		e = max(min(e, rhs), e-maxRowBoost, rhs-maxRHSExponent)
	}
	out := lp.Row{Cols: row.Cols, RHS: -scaleUpward(row.RHS.Neg(), e)}
	out.Coefs = slices.Repeat([]float64{scaleUpward(rat.Int(1), e)}, len(row.Cols))
	for k, a := range row.Coefs {
		out.Coefs[k] = scaleUpward(a, e)
	}
	return out
}

// scaleUpward is scaleDown, with a result too near 0 raised to 0 or to lp.Tiny.
func scaleUpward(a rat.Rat, e int) float64 {
	switch f := scaleDown(a, e); {
	case math.Abs(f) >= lp.Tiny:
		return f
	case a.Sign() > 0:
		return lp.Tiny
	}
	return 0
}

// lowerImage and upperImage return the image of an integer bound on a column.
func lowerImage(bound rat.Rat) float64 { return min(bound.Float64(), maxInteger) }

func upperImage(bound rat.Rat) float64 {
	if f := bound.Float64(); f >= 0 && f < maxInteger {
		return f
	}
	return math.Inf(1)
}

func floats(x []rat.Rat) []float64 {
	image := make([]float64, len(x))
	for j, v := range x {
		image[j] = v.Float64()
	}
	return image
}
