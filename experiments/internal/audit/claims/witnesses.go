package claims

import (
	"pdcover/rat"
	"pdcover/solver"
)

// witnessBounds returns the appendix's bounds on k. The paper bounds the cover of
// one row; covers of several rows add up, so k inherits the bound.
func witnessBounds() []statement {
	kAtMost := func(name string, bound func(*trial) rat.Rat) func(*trial) string {
		return func(t *trial) string { return atMost("k", *t.k(), name, bound(t)) }
	}
	systemCount := func(t *trial) rat.Rat { return count(len(t.view.Systems)) }
	two := func(*trial) rat.Rat { return rat.Int(2) }
	// A flow cover's factor is 4 for each path through its busiest edge.
	twicePaths := func(t *trial) rat.Rat { return t.problem.Guarantee().Factor.Quo(rat.Int(2)) }
	return []statement{
		{
			id: "k-at-most-systems", source: "proof of Application 4", on: products, cause: causeWitnesses,
			text:  "k ≤ |𝒰| in every greedy product system",
			given: all(withP5, oneLattice, covered), then: kAtMost("|𝒰|", systemCount), command: "solve",
		},
		{
			id: "k-at-most-systems-repaired", source: "proof of Application 4", on: integerRanks, repairs: "k-at-most-systems",
			text:  "k ≤ p for p contra-polymatroids with integer ranks",
			given: covered, then: kAtMost("p", systemCount), command: "solve",
		},
		{
			id: "on-a-line", source: "Lemma 13", on: products, cause: causeWitnesses,
			text:  "k ≤ 2 if the systems are incomparable and those of each element are consecutive",
			given: all(withP5, oneLattice, incomparable, func(t *trial) bool { return lines(t) == 1 }, covered),
			then:  kAtMost("the lemma's bound", two), command: "solve",
		},
		{
			id: "on-a-line-repaired", source: "Lemma 13", on: flows, repairs: "on-a-line",
			text:  "k ≤ 2 if moreover each system is a knapsack cover, as in flow cover on a line",
			given: all(func(t *trial) bool { return twicePaths(t).Equal(two(t)) }, covered),
			then:  kAtMost("the lemma's bound", two), command: "solve",
		},
		{
			id: "on-lines", source: "Corollary 2", on: products, cause: causeWitnesses,
			text:  "k ≤ 2q if the systems are incomparable and those of each element are consecutive on one of q lines",
			given: all(withP5, oneLattice, incomparable, covered), command: "solve",
			then: kAtMost("2q", func(t *trial) rat.Rat { return count(2 * lines(t)) }),
		},
		{
			id: "on-lines-repaired", source: "Corollary 2", on: flows, repairs: "on-lines",
			text:  "k ≤ 2q if moreover each system is a knapsack cover and on at most q lines, as in flow cover",
			given: covered, then: kAtMost("2q", twicePaths), command: "solve",
		},
	}
}

// incomparable says that no system has a higher priority than another.
func incomparable(t *trial) bool {
	everything := solver.FullSet(len(t.view.Cost))
	for u := range t.view.Systems {
		if priority := t.view.Priority; priority != nil && priority(u, everything) != priority(0, everything) {
			return false
		}
	}
	return true
}

// lines returns a number of lines, not always the least, such that the systems of
// each element are consecutive on one. The first line is all systems in order, and
// each set of systems that has a gap there gets a line of its own.
func lines(t *trial) int {
	gapped := map[solver.Set]bool{}
	for e := range t.view.Cost {
		var holders solver.Set
		runs := 0
		for u, sys := range t.view.Systems {
			if sys.Top().Has(e) {
				if holders = holders.With(u); !holders.Has(u - 1) {
					runs++
				}
			}
		}
		if runs > 1 {
			gapped[holders] = true
		}
	}
	return 1 + len(gapped)
}
