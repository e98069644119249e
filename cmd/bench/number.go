package main

import "pdcover/rat"

// Significant digits of a fraction; an integer is written in full. JSON has enough
// to pin down a float64.
const (
	plainDigits = 12
	ratioDigits = 6
	jsonDigits  = 17
)

func jsonNumber(x rat.Rat) string { return string(appendJSONNumber(nil, x)) }

func appendJSONNumber(b []byte, x rat.Rat) []byte {
	if !x.IsInt() {
		return append(b, x.Decimal(jsonDigits)...)
	}
	b, _ = x.AppendText(b) // it never fails
	return b
}

// textDigits returns the digits with which text shows x. They reach two places past
// the point, so that a large sum of money keeps its cents.
func textDigits(x rat.Rat) int { return max(plainDigits, x.Exponent()+3) }

// lowerText writes a lower bound so that it stays one.
func lowerText(x rat.Rat) string {
	if x.IsInt() {
		return x.String()
	}
	return x.RoundDown(textDigits(x)).Decimal(textDigits(x))
}

// upperText writes a cost or a factor, which bounds something from above, so that it
// still does.
func upperText(x rat.Rat) string {
	if x.IsInt() {
		return x.String()
	}
	return x.RoundUp(textDigits(x)).Decimal(textDigits(x))
}

// ratioText writes cost/lower, rounded up, with 0/0 = 1.
func ratioText(cost, lower rat.Rat) string {
	switch {
	case cost.Equal(lower):
		return "1"
	case lower.IsZero():
		return "unbounded"
	}
	return cost.Quo(lower).RoundUp(ratioDigits).Decimal(ratioDigits)
}
