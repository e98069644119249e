package show

import (
	"testing"

	"pdcover/internal/table"
	"pdcover/rat"
)

func TestPrintedBoundsAreBounds(t *testing.T) {
	for _, c := range []struct{ value, lower, upper, ratio string }{
		{"4/3", "1.33333", "1.33334", "1.334"},
		{"5/3", "1.66666", "1.66667", "1.667"},
		{"1.1", "1.1", "1.1", "1.100"},
		{"999999.9", "999999", "1000000", "999999.900"},
		{"1234567.5", "1234567", "1234568", "1234567.500"},
		{"1999999999999.9", "1.99e+12", "2e+12", "1999999999999.900"},
		{"", "-", "-", "-"},
	} {
		var n table.Num
		if err := n.UnmarshalCSV(c.value); err != nil {
			t.Fatal(err)
		}
		if Lower(n) != c.lower || Upper(n) != c.upper || FixedUp(n, 3) != c.ratio {
			t.Errorf("%s is written %s, %s and %s", c.value, Lower(n), Upper(n), FixedUp(n, 3))
		}
	}
	if got := Reached(table.Of(rat.Frac(19999, 10000)), 3); got != "1.99" {
		t.Errorf("1.9999 reaches %s", got)
	}
}
