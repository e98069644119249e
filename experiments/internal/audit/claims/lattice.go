package claims

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// latticeLemmas returns Lemmas 1 to 4, on which feasibility rests.
func latticeLemmas() []statement {
	return []statement{
		{
			id: "phi-monotone", source: "Lemma 1", on: systems,
			text:  "S ⪯ T implies φ_e(S) = S ∧ φ_e(T) ⪯ φ_e(T); the premise is the proof's",
			given: greedySystem, then: phiMonotone, command: "check",
		},
		{
			id: "sublattice", source: "Lemma 2", on: systems,
			text:  "The rows of a greedy system that lack an element form a greedy system",
			given: greedySystem, then: restrictionsAreGreedy, command: "check",
		},
		{
			id: "marginal-increase", source: "Lemma 3", on: systems, cause: causeLattice,
			text:  "P1–P4 imply P5: (r(S) − r(φ_e(S)))/a grows with S",
			given: greedySystem, then: marginalsIncrease, command: "check",
		},
		{
			id: "marginal-increase-repaired", source: "Lemma 3", on: systems, repairs: "marginal-increase",
			text:  "P1–P4 imply P5 on the Boolean lattice, and wherever each column is constant",
			given: all(greedySystem, func(t *trial) bool { return boolean(t) || !varying(t) }),
			then:  marginalsIncrease, command: "check",
		},
		{
			id: "around-zero", source: "Lemma 4", on: systems, cause: causeLattice,
			text:  "Under P1–P4, r(S)/a grows with S among the rows with r(φ_e(S)) ≤ 0 ≤ r(S)",
			given: all(greedySystem, straddlesZero), then: ratiosIncrease, command: "check",
		},
		{
			id: "around-zero-repaired", source: "Lemma 4", on: systems, repairs: "around-zero",
			text:  "Under P1–P5, r(S)/a grows with S among the rows with r(φ_e(S)) ≤ 0 ≤ r(S)",
			given: all(withP5, straddlesZero), then: ratiosIncrease, command: "check",
		},
	}
}

func phiMonotone(t *trial) string {
	for low, high := range t.nested() {
		var meet solver.Set
		common := low.row.Intersect(high.phi())
		for _, s := range t.rows()[0] {
			if s.SubsetOf(common) {
				meet = meet.Union(s)
			}
		}
		if low.phi() != meet {
			return fmt.Sprintf("%v: φ is %v, but the meet with φ(%v) is %v", low, low.phi(), high.row, meet)
		}
	}
	return ""
}

func restrictionsAreGreedy(t *trial) string {
	sys, n := t.view.Systems[0], len(t.view.Cost)
	for e := range sys.Top().All() {
		rows := explicit.NewRows(n)
		for _, s := range t.rows()[0] {
			if s.Has(e) {
				continue
			}
			a := make([]rat.Rat, n)
			for f := range s.All() {
				a[f] = sys.Coef(s, f)
			}
			t.void(rows.Add(a, sys.Rank(s)))
		}
		report, err := solver.Check(rows)
		t.void(err)
		for _, f := range report.Failures {
			if f.Property != solver.P5 {
				return fmt.Sprintf("without element %d, %v", e, f)
			}
		}
	}
	return ""
}

// increases is the conclusion that a quantity of an element grows with the row,
// among the entries that count.
func (t *trial) increases(name string, value func(entry) rat.Rat, counts func(entry) bool) string {
	for low, high := range t.nested() {
		if counts != nil && !(counts(low) && counts(high)) {
			continue
		}
		if inLow, inHigh := value(low), value(high); inHigh.Less(inLow) {
			return fmt.Sprintf("for element %d, %s is %v in row %v, but only %v in row %v", low.e, name, inLow, low.row, inHigh, high.row)
		}
	}
	return ""
}

func marginalsIncrease(t *trial) string {
	return t.increases("(r(S) − r(φ(S)))/a", func(en entry) rat.Rat { return en.difference().Quo(en.coef()) }, nil)
}

func ratiosIncrease(t *trial) string {
	return t.increases("r(S)/a", func(en entry) rat.Rat { return en.rank().Quo(en.coef()) }, entry.aroundZero)
}

func (en entry) aroundZero() bool { return en.rank().Sign() >= 0 && en.below().Sign() <= 0 }

// straddlesZero says that Lemma 4 compares at least one pair of different rows.
func straddlesZero(t *trial) bool {
	for low, high := range t.nested() {
		if low.aroundZero() && high.aroundZero() {
			return true
		}
	}
	return false
}
