package claims

import (
	"fmt"

	"pdcover/measure"
	"pdcover/solver"
)

// theorems returns the two bounds on the cost. Neither needs P5: without it x may
// be infeasible, but it is no dearer than they say.
func (th theory) theorems() []statement {
	binary := func(t *trial) bool { return t.params().Binary }
	return []statement{
		{
			id: "theorem-1", source: "Theorem 1", on: systems,
			text:    "Under P1–P4, cost ≤ (bδ+a)·dual ≤ (bδ+a)·OPT",
			given:   greedySystem,
			then:    func(t *trial) string { return t.within(th.singleBound(t.params())) },
			command: "solve -opt",
		},
		{
			id: "theorem-2-printed-delta", source: "Theorem 2", on: products, cause: causeConvention,
			text: "cost ≤ k(δ+1)·OPT, with a′ of the row (U,∅) as the numerator of δ",
			// A cover of one row never repeats a witness, so without ties a failure does
			// not depend on reading the paper's covers as multisets.
			given: all(withP5, oneLattice, covered, func(t *trial) bool { return !tied(t) }),
			then:  withinPrintedBound, command: "solve -opt",
		},
		{
			id: "theorem-2-repaired", source: "Theorem 2", on: products, repairs: "theorem-2-printed-delta",
			text:    "Under P1–P4, cost ≤ k(δ+1)·dual ≤ k(δ+1)·OPT, with the largest a′ of a row (U,E) as the numerator of δ",
			given:   all(greedySystem, covered),
			then:    func(t *trial) string { return t.within(th.productBound(t.params(), *t.k())) },
			command: "solve -opt",
		},
		{
			id: "theorem-2-binary", source: "Theorem 2", on: products | integerRanks | fractionalRanks,
			text:    "If the truncation is binary, cost ≤ k·OPT",
			given:   all(greedySystem, binary, covered),
			then:    func(t *trial) string { return t.approximates(t.cleaned(), *t.k()) },
			command: "solve -cleanup -opt",
		},
		{
			id: "theorem-2-binary-dual", source: "proof of Theorem 2", on: products,
			text:    "If the truncation is binary and the ranks are integers, cost ≤ k·dual",
			given:   all(greedySystem, binary, func(t *trial) bool { return t.params().IntegerRanks }, covered),
			then:    func(t *trial) string { return t.within(*t.k()) },
			command: "solve -opt",
		},
		{
			id: "witness-cover-exists", source: "hypothesis of Theorem 2", on: products,
			text:  "Under P1–P5, every step has a witness cover after the clean-up, as a multiset",
			given: withP5,
			then: func(t *trial) string {
				if !covered(t) {
					return solver.ErrNoWitnessCover.Error()
				}
				return ""
			},
			command: "solve",
		},
	}
}

func withinPrintedBound(t *trial) string {
	delta, err := measure.PrintedDelta(t.view, 0)
	t.void(err)
	failure := t.approximates(t.solution(), t.k().Mul(delta.Add(one)))
	if failure == "" {
		return ""
	}
	return fmt.Sprintf("k = %v, the printed δ = %v, and %s", *t.k(), delta, failure)
}
