// Package show writes numbers and names for people to read.
package show

import (
	"math"
	"strconv"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"pdcover/internal/table"
	"pdcover/lpbound"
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

// Short rounds to about six digits, but keeps whole an integer that fits a column.
func Short(n table.Num) string {
	f, ok := n.Float()
	switch {
	case !ok:
		return missingCell
	case math.Abs(f) >= 1e10:
		return strconv.FormatFloat(f, 'g', 3, 64)
	case math.Abs(f) >= 1e5:
		return Fixed(n, 0)
	}
	return strconv.FormatFloat(f, 'g', 6, 64)
}

// WithStatus marks a value that is only a bound.
func WithStatus(n table.Num, status lpbound.Status) string {
	return map[lpbound.Status]string{lpbound.LowerBound: "≥", lpbound.UpperBound: "≤"}[status] + Short(n)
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

// Counted returns "1 task" or "2 tasks".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return message.NewPrinter(language.English).Sprintf("%d %s", n, noun)
}
