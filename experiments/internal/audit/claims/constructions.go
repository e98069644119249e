package claims

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// constructions returns the statements that some family exists. A computation
// cannot test a limit, so each is put as an inequality that every member of the
// paper's own family has to satisfy, and that implies the statement.
func constructions() []statement {
	size := func(t *trial) rat.Rat { return count(t.problem.Size()) }
	square := func(t *trial) bool { return size(t).Equal(t.params().Delta) }
	// dualGap is the conclusion that the LP has no gap, and OPT/dual ≥ least.
	dualGap := func(t *trial, name string, least rat.Rat) string {
		return cmp.Or(exactly("LP", t.lp(), "OPT", t.opt()), atMost(name+"·dual", least.Mul(t.solution().Dual), "OPT", t.opt()))
	}
	return []statement{
		{
			id: "untruncated-gap", source: "Section 2", on: knapsackGaps,
			text: "Before truncation the gap is unbounded: OPT/LP ≥ D/2 on knapsack-gap",
			then: func(t *trial) string {
				demand := t.view.Systems[0].Rank(t.view.Systems[0].Top())
				return atMost("D·LP/2", demand.Mul(t.natural()).Quo(rat.Int(2)), "OPT", t.opt())
			},
			command: "solve -lp -opt",
		},
		{
			id: "subset-cover-model", source: "Proposition 1", on: covers,
			text: "Subset cover is a greedy system, whose 0/1 points are the covers",
			then: modelsCovers, command: "check",
		},
		{
			id: "linear-gap", source: "Proposition 2", on: linearGaps,
			text: "The truncation's gap can be linear: OPT/LP ≥ (n−1)/8 on linear-gap",
			then: func(t *trial) string {
				return atMost("(n−1)·LP/8", size(t).Sub(one).Mul(t.lp()).Quo(rat.Int(8)), "OPT", t.opt())
			},
			given: symmetricGreedy, command: "solve -lp -opt",
		},
		{
			id: "gap-little-o", source: "Corollary 1", on: deltaTights,
			text:    "The truncation's gap can be o(log δ), as printed: LP = OPT on delta-tight, whatever δ is",
			then:    func(t *trial) string { return exactly("LP", t.lp(), "OPT", t.opt()) },
			command: "solve -lp -opt",
		},
		{
			id: "gap-log-delta", source: "Corollary 1", on: linearGaps,
			text: "The truncation's gap can be Ω(log δ), as meant: OPT/LP ≥ (log₂ δ)/4 on linear-gap",
			then: func(t *trial) string {
				return atMost("⌈log₂ δ⌉·LP/4", ceilLog2(t.params().Delta).Mul(t.lp()).Quo(rat.Int(4)), "OPT", t.opt())
			},
			given: symmetricGreedy, command: "solve -lp -opt",
		},
		{
			id: "delta-tight", source: "Proposition 3", on: deltaTights,
			text:  "Theorem 1 is tight up to a constant: LP = OPT ≥ (δ/2)·dual on delta-tight with n = δ",
			given: square, command: "solve -lp -opt",
			then: func(t *trial) string { return dualGap(t, "δ/2", t.params().Delta.Quo(rat.Int(2))) },
		},
		{
			id: "delta-tight-gap", source: "proof of Proposition 3", on: deltaTights, cause: causeExample,
			text:  "OPT/dual = δ on delta-tight with n = M+1 = δ",
			given: square, command: "solve -opt",
			then: func(t *trial) string {
				return exactly("OPT/dual", t.opt().Quo(t.solution().Dual), "δ", t.params().Delta)
			},
		},
		{
			id: "delta-tight-gap-repaired", source: "proof of Proposition 3", on: deltaTights, repairs: "delta-tight-gap",
			text:  "OPT/dual tends to δ as n grows: LP = OPT ≥ δ(1 − δ/n)·dual on delta-tight",
			given: func(t *trial) bool { return t.params().Delta.Less(size(t)) }, command: "solve -lp -opt",
			then: func(t *trial) string {
				delta := t.params().Delta
				return dualGap(t, "δ(1 − δ/n)", delta.Mul(one.Sub(delta.Quo(size(t)))))
			},
		},
		{
			id: "cleanup-necessary", source: "Lemma 8", on: cleanupStars,
			text:  "Without the clean-up a raised row of cleanup-star is covered |E| times over; with it, cost = dual",
			given: withP5, command: "solve",
			then: func(t *trial) string {
				return cmp.Or(atMost("|E|", size(t), "the largest cover of a raised row", overload(t)),
					exactly("cost", t.solution().Cost, "dual", t.solution().Dual))
			},
		},
		{
			id: "k-tight", source: "Proposition 5", on: kTights,
			text:  "For every k, a product system with a binary truncation has LP = OPT = k·dual: k-tight",
			given: all(symmetricGreedy, func(t *trial) bool { return t.params().Binary }, covered), command: "solve -lp -opt",
			then: func(t *trial) string {
				return cmp.Or(exactly("k", *t.k(), "|E|", size(t)), exactly("LP", t.lp(), "OPT", t.opt()),
					exactly("OPT", t.opt(), "k·dual", t.k().Mul(t.solution().Dual)))
			},
		},
	}
}

// symmetricGreedy is P1–P5 for families whose rows are too many to list.
func symmetricGreedy(t *trial) bool {
	return t.holds(solver.P1, solver.P2, solver.P3, solver.P4, solver.P5)
}

// ceilLog2 returns ⌈log₂ x⌉ for x ≥ 1.
func ceilLog2(x rat.Rat) rat.Rat {
	return count(new(big.Int).Sub(x.Ceil().Big().Num(), big.NewInt(1)).BitLen())
}

func modelsCovers(t *trial) string {
	if err := solver.CheckView(t.view); err != nil {
		return err.Error()
	}
	rows := t.program(solver.System.Coef)
	return eachPoint(slices.Repeat([]rat.Rat{one}, t.problem.Size()), func(x []rat.Rat) string {
		if meets(x, rows) != (t.problem.Feasible(x) == nil) {
			return fmt.Sprintf("the rows and the sets disagree on x = %v", x)
		}
		return ""
	})
}

// overload returns the largest a′x/r among the raised rows, before the clean-up:
// the factor that the argument of Theorem 1 would give.
func overload(t *trial) rat.Rat {
	var worst rat.Rat
	run := t.solution().Run
	for i, s := range solver.RaisedRows(t.view, run) {
		if raise := run.Raises[i]; raise.Y.Sign() > 0 {
			row := solver.TruncatedRow(t.view.Systems[raise.System], s)
			worst = rat.Max(worst, row.Activity(run.X).Quo(row.RHS))
		}
	}
	return worst
}
