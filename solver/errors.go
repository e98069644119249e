package solver

import (
	"errors"
	"fmt"

	"pdcover/rat"
)

// ErrTooLarge is wrapped by the error of a method that declines an instance
// because of its size. That depends on the instance alone, never on the clock.
var ErrTooLarge = errors.New("too large")

// InvalidError reports malformed problem data.
type InvalidError struct {
	Field string // as in the instance file: "cost", "arcs"
	Index int    // the entry at fault, or -1 for the whole field
	Cause string // what is wrong and, where known, how to mend it
}

// Invalidf returns an [*InvalidError] with a formatted cause.
func Invalidf(field string, index int, format string, args ...any) error {
	return &InvalidError{Field: field, Index: index, Cause: fmt.Sprintf(format, args...)}
}

func (e *InvalidError) Error() string {
	if e.Index < 0 {
		return e.Field + ": " + e.Cause
	}
	return fmt.Sprintf("%s[%d]: %s", e.Field, e.Index, e.Cause)
}

// InfeasibleError reports an instance that has no solution.
type InfeasibleError struct {
	// Cause is a sentence with one %d for each of Indices, such as
	// "element %d is in no set", so that a caller can use a file's own numbering.
	Cause   string
	Indices []int
}

func (e *InfeasibleError) Error() string { return e.Numbered(0) }

// Numbered returns the message with indices counted from base.
func (e *InfeasibleError) Numbered(base int) string {
	args := make([]any, len(e.Indices))
	for i, index := range e.Indices {
		args[i] = index + base
	}
	return "no feasible solution: " + fmt.Sprintf(e.Cause, args...)
}

// ViolationError reports a constraint that a solution breaks.
type ViolationError struct {
	Cause string // names the constraint: "element 3 is not covered"
}

// Violationf returns a [*ViolationError] with a formatted cause.
func Violationf(format string, args ...any) error {
	return &ViolationError{Cause: fmt.Sprintf(format, args...)}
}

func (e *ViolationError) Error() string { return "x is not feasible: " + e.Cause }

// NonNegative returns an [*InvalidError] for the first negative entry of a field.
func NonNegative(field string, values []rat.Rat) error {
	for i, v := range values {
		if v.Sign() < 0 {
			return Invalidf(field, i, "%v is negative; it must be 0 or more", v)
		}
	}
	return nil
}

// Integral returns a [*ViolationError] unless x is n non-negative integers.
func Integral(x []rat.Rat, n int) error {
	if len(x) != n {
		return Violationf("it has %d entries for %d elements", len(x), n)
	}
	for e, v := range x {
		if v.Sign() < 0 || !v.IsInt() {
			return Violationf("x[%d] = %v is not a non-negative integer", e, v)
		}
	}
	return nil
}

// ZeroOne returns a [*ViolationError] unless x is n entries, each 0 or 1.
func ZeroOne(x []rat.Rat, n int) error {
	if err := Integral(x, n); err != nil {
		return err
	}
	for e, v := range x {
		if k, ok := v.Int64(); !ok || k > 1 {
			return Violationf("x[%d] = %v, but the element can be taken only once", e, v)
		}
	}
	return nil
}
