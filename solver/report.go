package solver

import (
	"fmt"
	"slices"
	"strings"
)

// Property is one of the conditions on a greedy system.
type Property int

// P1 to P4 are the paper's Prop1 to Prop4. P5 is the inequality of its
// marginal-increase lemma. Feasibility rests on it, and off the Boolean lattice
// it does not follow from the other four.
const (
	P1 Property = 1 + iota // r is monotone
	P2                     // every column of A is monotone
	P3                     // the rows are a modular lattice of distinct supports, whose join is the union
	P4                     // weighted supermodularity
	P5                     // (r(S) − r(φ_e(S))) / a_{S,e} is monotone in S
)

// String returns the short name, such as "P5".
func (p Property) String() string { return fmt.Sprintf("P%d", int(p)) }

// Title says in a few words what the property asks.
func (p Property) Title() string {
	return map[Property]string{
		P1: "monotone rank",
		P2: "monotone columns",
		P3: "modular lattice, closed under union",
		P4: "weighted supermodularity",
		P5: "increasing marginals",
	}[p]
}

// Failure shows that a property does not hold.
type Failure struct {
	Property Property
	Rows     []Set
	Element  int    // -1 if no element is involved
	Detail   string // the broken inequality, with its rows and numbers
}

func (f *Failure) Error() string {
	return fmt.Sprintf("%v (%s) fails: %s", f.Property, f.Property.Title(), f.Detail)
}

// Report is the outcome of [Check].
type Report struct {
	// Failures has one entry for each property that fails, in order.
	Failures []*Failure
	// Unchecked lists the properties that were left open because of the system's
	// size, or because a [Nested] system lacks P1. Only P4 can be, and none of the
	// paper's results depends on it once P5 holds.
	Unchecked []Property

	// proportional says that the lattice is Boolean, and that between rows of positive
	// rank no coefficient grows by a larger factor than the rank. P4 implies the latter,
	// and Theorem A needs no more of it, so the theorem can apply where P4 is unchecked.
	proportional bool
}

// Failure returns what shows that p fails, or nil.
func (r Report) Failure(p Property) *Failure {
	for _, f := range r.Failures {
		if f.Property == p {
			return f
		}
	}
	return nil
}

// Holds reports whether p was checked and holds.
func (r Report) Holds(p Property) bool {
	return !slices.Contains(r.Unchecked, p) && r.Failure(p) == nil
}

// Err returns nil if no property fails, and otherwise an error that names each
// one that does and wraps its [*Failure].
func (r Report) Err() error {
	if len(r.Failures) == 0 {
		return nil
	}
	args := make([]any, len(r.Failures))
	for i, f := range r.Failures {
		args[i] = f
	}
	return fmt.Errorf("%w"+strings.Repeat("; %w", len(args)-1), args...)
}
