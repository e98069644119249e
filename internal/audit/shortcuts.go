package audit

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// shortcuts returns Lemmas 11 and 12, which bound δ and b from the rows before
// truncation.
func shortcuts() []statement {
	every := func(holds func(entry) bool) func(*trial) bool {
		return func(t *trial) bool {
			return !slices.ContainsFunc(t.entries(), func(en entry) bool { return !holds(en) })
		}
	}
	some := func(t *trial) bool { return len(t.entries()) > 0 }
	noRounding := func(t *trial) string { return exactly("b", count(t.params().B), "the lemma's b", one) }
	return []statement{
		{
			id: "lemma-delta", source: "Lemma 11", on: systems, cause: causeShortcut,
			text: "δ ≤ βγ",
			// A rank difference of 0 makes γ infinite as printed, and the lemma empty.
			given: all(greedySystem, some, every(func(en entry) bool { return en.difference().Sign() > 0 })),
			then: func(t *trial) string {
				beta, gamma := betaGamma(t.entries())
				return atMost("δ", t.params().Delta, "βγ", beta.Mul(gamma))
			},
			command: "check",
		},
		{
			id: "lemma-delta-repaired", source: "Lemma 11", on: systems, repairs: "lemma-delta",
			text:  "δ ≤ β·max(γ, 1), with γ taken over the positive rank differences",
			given: greedySystem, command: "check",
			then: func(t *trial) string {
				beta, gamma := betaGamma(t.entries())
				return atMost("δ", t.params().Delta, "β·max(γ, 1)", beta.Mul(rat.Max(gamma, one)))
			},
		},
		{
			id: "lemma-b", source: "Lemma 12", on: systems, cause: causeShortcut,
			text:  "If a ≥ r(S) − r(φ_e(S)) wherever r(φ_e(S)) ≥ 0, then b = 1",
			given: all(greedySystem, every(func(en entry) bool { return en.below().Sign() < 0 || !en.coef().Less(en.difference()) })),
			then:  noRounding, command: "check",
		},
		{
			id: "lemma-b-repaired", source: "Lemma 12", on: systems, repairs: "lemma-b",
			text:  "If a ≥ r(S)⁺ − r(φ_e(S))⁺ wherever r(S) > 0, then b = 1",
			given: all(greedySystem, every(func(en entry) bool { return !en.coef().Less(solver.Drop(en.sys, en.row, en.e)) })),
			then:  noRounding, command: "check",
		},
	}
}

// BetaGamma returns the quantities of Lemma 11: the largest a_{E,e}/a_{S,e}, and the
// largest a_{S,e}/(r(S) − r(φ_e(S))). γ leaves out the differences of 0, as
// Application 3 needs it to, and is 0 if there are no others. The error wraps
// [solver.ErrTooLarge] past limit rows, as for [solver.Rows].
func BetaGamma(sys solver.System, limit int) (beta, gamma rat.Rat, err error) {
	rows, err := solver.Rows(sys, limit)
	beta, gamma = betaGamma(entriesOf(sys, rows))
	return beta, gamma, err
}

func betaGamma(entries []entry) (beta, gamma rat.Rat) {
	beta = one
	for _, en := range entries {
		beta = rat.Max(beta, en.sys.Coef(en.sys.Top(), en.e).Quo(en.coef()))
		if d := en.difference(); d.Sign() > 0 {
			gamma = rat.Max(gamma, en.coef().Quo(d))
		}
	}
	return beta, gamma
}
