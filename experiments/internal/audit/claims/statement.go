// Package claims tests the statements of the paper. Each is a predicate with a
// hypothesis and a conclusion, and runs on seeded random instances and on the known
// ones. No verdict is stored anywhere: a statement is refuted if an instance meets
// its hypothesis and breaks its conclusion, and that instance is then shrunk.
//
// The work comes in independent batches: run each of [Batches], and hand the results
// to [Merge].
package claims

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Cause names the one reason why a group of statements can fail as printed.
type Cause string

// The causes. A gap is a step of a proof that fails, and needs a new hypothesis. A
// slip leaves the argument intact once the text says what it evidently means. A
// statement's cause is reported only if it is refuted.
const (
	causeLattice    Cause = "a gap: Lemma 3 can fail off the Boolean lattice"
	causeWitnesses  Cause = "a gap: one system can need several witnesses"
	causeRounding   Cause = "an unstated hypothesis: integer ranks"
	causeConvention Cause = "a slip: ∅ stands for E in the definition of δ"
	causeShortcut   Cause = "a slip: a shortcut for b or δ misses a case"
	causeExample    Cause = "a slip: an example is miscalculated"
	causeComponents Cause = "a slip: the test for an active component is too narrow"
)

// statement is one row of the audit.
type statement struct {
	id      string
	source  string // where the paper has it
	text    string
	repairs string // the id of the printed statement that this one replaces
	cause   Cause
	on      pool // the instances that it is tried on

	given func(*trial) bool // the hypothesis; nil if the pools imply it
	// then is the conclusion. It says how the instance breaks it, or returns "".
	then func(*trial) string
	// shown says that the command makes the failure visible; nil if it always does.
	shown   func(*trial) bool
	command string // of bench, without the file

	// exists turns the statement into "some instance breaks the conclusion".
	exists bool
	// verbatim keeps an instance from being shrunk, where it is itself the subject.
	verbatim bool
}

// theory holds the formulas under test. The tests swap in wrong ones, to show that
// the audit can fail.
type theory struct {
	truncated    func(sys solver.System, s solver.Set, e int) rat.Rat
	singleBound  func(p solver.Params) rat.Rat
	productBound func(p solver.Params, k rat.Rat) rat.Rat
}

var one = rat.Int(1)

// paper returns the paper's formulas. Theorem 2 has its general form here, which
// holds for a binary truncation too.
func paper() theory {
	return theory{
		truncated:    solver.Truncated,
		singleBound:  solver.Params.SingleBound,
		productBound: func(p solver.Params, k rat.Rat) rat.Rat { return k.Mul(p.Delta.Add(one)) },
	}
}

// statements returns every statement, each repair after what it repairs.
func (th theory) statements() []statement {
	return slices.Concat(
		th.theorems(),
		applications(),
		latticeLemmas(),
		th.feasibilityLemmas(),
		constructions(),
		necessity(),
		shortcuts(),
		witnessBounds(),
	)
}

// judge returns whether an instance meets the hypothesis and, if so, how it breaks
// the conclusion.
func (s statement) judge(t *trial) (met bool, failure string) {
	if s.given != nil && !s.given(t) {
		return false, ""
	}
	return true, s.then(t)
}

// atMost is the conclusion left ≤ right, with a name for each side.
func atMost(leftName string, left rat.Rat, rightName string, right rat.Rat) string {
	if right.Less(left) {
		return fmt.Sprintf("%s = %v exceeds %s = %v", leftName, left, rightName, right)
	}
	return ""
}

// exactly is the conclusion left = right.
func exactly(leftName string, left rat.Rat, rightName string, right rat.Rat) string {
	if !left.Equal(right) {
		return fmt.Sprintf("%s = %v, but %s = %v", leftName, left, rightName, right)
	}
	return ""
}

// all is the conjunction of hypotheses, tested in order.
func all(hypotheses ...func(*trial) bool) func(*trial) bool {
	return func(t *trial) bool {
		return !slices.ContainsFunc(hypotheses, func(holds func(*trial) bool) bool { return !holds(t) })
	}
}

func count(n int) rat.Rat { return rat.Int(int64(n)) }
