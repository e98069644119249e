package table

import (
	"fmt"
	"math"

	"pdcover/rat"
)

// Digits is the number of significant digits of a number in a CSV.
const Digits = 12

// Num is an exact number that may be missing, as its zero value is. A CSV holds
// it rounded to 12 significant digits, or as an empty cell; JSON holds it
// exactly, as a string.
type Num struct {
	value   rat.Rat
	present bool
}

// Of returns the number x.
func Of(x rat.Rat) Num { return Num{x, true} }

// OfInt returns the number n.
func OfInt(n int) Num { return Of(rat.Int(int64(n))) }

// OfFloat returns the number f, which is missing if f is NaN or infinite.
func OfFloat(f float64) Num {
	x, ok := rat.FromFloat(f)
	return Num{x, ok}
}

// Maybe returns the number *x, which is missing if x is nil.
func Maybe(x *rat.Rat) Num {
	if x == nil {
		return Num{}
	}
	return Of(*x)
}

// Get returns the number, and false if it is missing.
func (n Num) Get() (rat.Rat, bool) { return n.value, n.present }

// Float returns the nearest float64, and false if the number is missing or out
// of that type's range.
func (n Num) Float() (float64, bool) {
	f := n.value.Float64()
	if !n.present || math.IsInf(f, 0) {
		return 0, false
	}
	return f, true
}

// Equal reports whether both numbers are missing, or both have the same value.
func (n Num) Equal(m Num) bool { return n.present == m.present && n.value.Equal(m.value) }

// Decimal returns the number rounded to the given significant digits, or "".
func (n Num) Decimal(digits int) string {
	if !n.present {
		return ""
	}
	return n.value.Decimal(digits)
}

// String returns the number as a CSV holds it.
func (n Num) String() string { return n.Decimal(Digits) }

// Apply returns f(n), which is missing if n is.
func (n Num) Apply(f func(rat.Rat) rat.Rat) Num {
	if !n.present {
		return n
	}
	return Of(f(n.value))
}

// Rounded returns n as a CSV holds it. That makes the float 1.1 equal to 11/10.
func (n Num) Rounded() Num {
	_ = n.UnmarshalCSV(n.String()) // a cell of our own is a number
	return n
}

// Down returns the largest number up to n that a CSV holds exactly.
func (n Num) Down() Num { return Num{n.value.RoundDown(Digits), n.present} }

// Up returns the least number from n on that a CSV holds exactly.
func (n Num) Up() Num { return Num{n.value.RoundUp(Digits), n.present} }

// MarshalCSV returns the cell that holds n.
func (n Num) MarshalCSV() (string, error) { return n.String(), nil }

// UnmarshalCSV reads a cell.
func (n *Num) UnmarshalCSV(cell string) error { return n.UnmarshalText([]byte(cell)) }

// MarshalText writes n exactly, as in 7/3, and a missing number as no text.
func (n Num) MarshalText() ([]byte, error) {
	if !n.present {
		return nil, nil
	}
	return n.value.MarshalText()
}

// UnmarshalText reads a decimal or a fraction, and no text as a missing number.
func (n *Num) UnmarshalText(text []byte) error {
	*n = Num{}
	if len(text) == 0 {
		return nil
	}
	if err := n.value.UnmarshalText(text); err != nil {
		return fmt.Errorf("%q: %w", text, err)
	}
	n.present = true
	return nil
}
