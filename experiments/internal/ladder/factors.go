package ladder

import "math"

// The factors of docs/theory.md in floating point, for curves that are labelled as theory.

// BooleanFactor returns f(δ) of Theorem A.
func BooleanFactor(delta float64) float64 { return max(delta, 2) + 2*math.Log(min(delta, 2)) }

// ChainFactor returns c(δ) of Theorem J: 2 up to δ = 2, and from there 1 + q, where
// q + ln q = ln(δ−1) + 1/(δ−1).
func ChainFactor(delta float64) float64 {
	if delta <= 2 {
		return 2
	}
	const steps = 20 // Newton's method climbs to the root of a concave function from below
	right := math.Log(delta-1) + 1/(delta-1)
	q := 1.0
	for range steps {
		q += (right - q - math.Log(q)) * q / (q + 1)
	}
	return 1 + q
}

// CleanedBooleanFloor returns the ratio that Theorem K reaches after the clean-up.
func CleanedBooleanFloor(delta float64) float64 {
	if delta <= 1 {
		return 2
	}
	return max(delta, 2*delta*math.Log(delta)/(delta-1))
}
