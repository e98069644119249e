// Package show writes numbers and names for people to read.
package show

import (
	"cmp"
	"math"
	"strconv"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/rat"
)

// missingCell stands for a missing number in a table for people.
const missingCell = "-"

// Fixed rounds to the nearest number with the given decimals.
func Fixed(n table.Num, decimals int) string {
	if f, ok := n.Float(); ok {
		return strconv.FormatFloat(f, 'f', decimals, 64)
	}
	return missingCell
}

// FixedUp is Fixed for a ratio that is proved: it rounds up.
func FixedUp(n table.Num, decimals int) string {
	scale := rat.Int(int64(math.Pow10(decimals)))
	return Fixed(n.Apply(func(x rat.Rat) rat.Rat { return x.Mul(scale).Ceil().Quo(scale) }), decimals)
}

// Between writes a bracket with its ends rounded outward, or one number if they are equal.
func Between(low, high table.Num, decimals int) string {
	low, high = low.Rounded(), high.Rounded()
	if low.Equal(high) {
		return Fixed(low, decimals)
	}
	scale := rat.Int(int64(math.Pow10(decimals)))
	low = low.Apply(func(x rat.Rat) rat.Rat { return x.Mul(scale).Floor().Quo(scale) })
	return Fixed(low, decimals) + "–" + FixedUp(high, decimals)
}

// Reached writes a ratio that an instance attains, rounded down to the given digits.
func Reached(n table.Num, digits int) string {
	return cmp.Or(n.Apply(func(x rat.Rat) rat.Rat { return x.RoundDown(digits) }).Decimal(digits), missingCell)
}

// Short rounds to about six digits, but keeps whole an integer that fits a column.
func Short(n table.Num) string {
	f, ok := n.Float()
	switch {
	case !ok:
		return missingCell
	case math.Abs(f) >= 1e5 && math.Abs(f) < 1e10:
		return Fixed(n, 0)
	}
	return strconv.FormatFloat(f, 'g', shortDigits(f), 64)
}

// shortDigits is the number of significant digits that Short writes.
func shortDigits(f float64) int {
	if math.Abs(f) >= 1e10 {
		return 3
	}
	return max(6, len(strconv.FormatInt(int64(math.Abs(f)), 10)))
}

// Lower is Short for a lower bound: it rounds down.
func Lower(n table.Num) string {
	return Short(n.Apply(func(x rat.Rat) rat.Rat { return x.RoundDown(shortDigits(x.Float64())) }))
}

// Upper is Short for an upper bound: it rounds up.
func Upper(n table.Num) string {
	return Short(n.Apply(func(x rat.Rat) rat.Rat { return x.RoundUp(shortDigits(x.Float64())) }))
}

// WithStatus marks a value that is only a bound, and writes any other with proved.
func WithStatus(n table.Num, status lpbound.Status, proved func(table.Num) string) string {
	switch status {
	case lpbound.LowerBound:
		return "≥" + Lower(n)
	case lpbound.UpperBound:
		return "≤" + Upper(n)
	}
	return proved(n)
}

// Percent rounds down, so that a share short of the whole never reads 100%.
func Percent(share table.Num) string {
	f, ok := share.Float()
	if !ok {
		return missingCell
	}
	const slack = 1e-7 // a CSV's 0.95 may be the float just below
	return strconv.FormatFloat(math.Floor(f*1000+slack)/10, 'f', 1, 64) + "%"
}

// Tail returns the last letters of a long name, after an ellipsis.
func Tail(name string, letters int) string {
	if runes := []rune(name); len(runes) > letters {
		return "…" + string(runes[len(runes)-letters:])
	}
	return name
}

// Counted returns "1 task" or "2 tasks".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return message.NewPrinter(language.English).Sprintf("%d %s", n, noun)
}
