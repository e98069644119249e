package experiments

import (
	"math"
	"strconv"

	"pdcover/internal/table"
	"pdcover/lpbound"
)

// The columns of a record that are drawn and summarised. A ratio that would rest
// on an unproved value is missing.

func costOverDual(r Record) table.Num { return r.RatioDual }
func costOverLP(r Record) table.Num   { return r.RatioLP }
func costOverOPT(r Record) table.Num  { return r.RatioOPT }
func optOverLP(r Record) table.Num    { return r.Gap }
func provenBound(r Record) table.Num  { return r.Bound }
func shareOfBound(r Record) table.Num { return numQuo(r.RatioOPT, r.Bound) }

// numQuo returns a/b, which is missing if either is, or if b is 0.
func numQuo(a, b table.Num) table.Num {
	x, okX := a.Get()
	y, okY := b.Get()
	if !okX || !okY || y.IsZero() {
		return table.Num{}
	}
	return table.Of(x.Quo(y))
}

// numLess orders numbers, with a missing one before all others.
func numLess(a, b table.Num) bool {
	x, okX := a.Get()
	y, okY := b.Get()
	return okY && (!okX || x.Less(y))
}

// maxBy returns the first row with the largest value, and false if none has one.
func maxBy[Row any](rows []Row, column func(Row) table.Num) (best Row, found bool) {
	var largest table.Num
	for _, r := range rows {
		if v := column(r); numLess(largest, v) {
			best, largest, found = r, v, true
		}
	}
	return best, found
}

// maxOf returns the largest value of a column, which is missing if all are.
func maxOf[Row any](rows []Row, column func(Row) table.Num) table.Num {
	if best, ok := maxBy(rows, column); ok {
		return column(best)
	}
	return table.Num{}
}

// missingCell stands for a missing number in a table for people.
const missingCell = "-"

func fixedCell(n table.Num, decimals int) string {
	if f, ok := n.Float(); ok {
		return strconv.FormatFloat(f, 'f', decimals, 64)
	}
	return missingCell
}

// shortCell rounds to about six digits, but keeps whole an integer that fits a column.
func shortCell(n table.Num) string {
	f, ok := n.Float()
	switch {
	case !ok:
		return missingCell
	case math.Abs(f) >= 1e10:
		return strconv.FormatFloat(f, 'g', 3, 64)
	case math.Abs(f) >= 1e5:
		return fixedCell(n, 0)
	}
	return strconv.FormatFloat(f, 'g', 6, 64)
}

// statusCell marks a value that is only a bound.
func statusCell(n table.Num, status lpbound.Status) string {
	return map[lpbound.Status]string{lpbound.LowerBound: "≥", lpbound.UpperBound: "≤"}[status] + shortCell(n)
}

// percentCell rounds down, so that a share short of the whole never reads 100%.
func percentCell(share table.Num) string {
	f, ok := share.Float()
	if !ok {
		return missingCell
	}
	const slack = 1e-7 // a CSV's 0.95 may be the float just below
	return strconv.FormatFloat(math.Floor(f*1000+slack)/10, 'f', 1, 64) + "%"
}
