package claims

import (
	"slices"

	"pdcover/measure"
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
				beta, gamma := t.betaGamma()
				return atMost("δ", t.params().Delta, "βγ", beta.Mul(gamma))
			},
			command: "check",
		},
		{
			id: "lemma-delta-repaired", source: "Lemma 11", on: systems, repairs: "lemma-delta",
			text:  "δ ≤ β·max(γ, 1), with γ taken over the positive rank differences",
			given: greedySystem, command: "check",
			then: func(t *trial) string {
				beta, gamma := t.betaGamma()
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

// betaGamma returns β and γ of a single system.
func (t *trial) betaGamma() (beta, gamma rat.Rat) {
	beta, gamma, err := measure.BetaGamma(t.view.Systems[0], 0)
	t.void(err)
	return beta, gamma
}
