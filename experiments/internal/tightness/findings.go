package tightness

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/show"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
)

// findingsOf returns at least three sentences: on the paper's constructions, on the
// tight families, and on the Boolean lattice.
func findingsOf(records []measure.Record) []string {
	paper := ladderRecords(records, constructionLadders...)
	optimal := table.Count(paper, func(r measure.Record) bool { return costOverOPT(r).Equal(table.OfInt(1)) })
	var short []string
	var least table.Num
	families := table.Group(ladder.Tight(), func(s ladder.Ladder) string { return s.Family })
	for _, s := range slices.Concat(families...) {
		share := table.MaxOf(lastRecords(records, s), shareOfBound)
		if !(table.OrNaN(share) >= ladder.TightEnough) {
			short = append(short, s.Family)
		} else if least.Equal(table.Num{}) || table.Less(share, least) {
			least = share
		}
	}
	short = slices.Compact(short)
	findings := []string{
		fmt.Sprintf("On the paper's three constructions the answer is optimal on %d of %s, while cost/dual reaches %s.",
			optimal, show.Counted(len(paper), "instance"), show.Reached(table.MaxOf(paper, costOverDual), 3)),
		fmt.Sprintf("On %d of %d tight families cost/OPT itself reaches %s of the proven bound or more, against a proved optimum.",
			len(families)-len(short), len(families), show.Percent(least)),
		booleanFinding(lastRecords(records, slices.Concat(booleanLadders[:]...)...)),
	}
	if len(short) > 0 {
		findings = append(findings, fmt.Sprintf("These stay below %g%% of their bound: %s.", 100*ladder.TightEnough, strings.Join(short, ", ")))
	}
	for _, r := range lastRecords(records, linearGapLadder) {
		findings = append(findings, fmt.Sprintf("On linear-gap with %s the truncation has the integrality gap %s, and the bound is %s.",
			r.Params, show.Fixed(optOverLP(r), 2), show.Upper(r.Bound)))
	}
	random := ladderRecords(records, contrastLadders...)
	return append(findings,
		fmt.Sprintf("On %s, cost/OPT is at most %s and cost/dual at most %s.",
			show.Counted(len(random), "random instance"), show.FixedUp(table.MaxOf(random, costOverOPT), 2), show.FixedUp(table.MaxOf(random, costOverDual), 2)),
		fmt.Sprintf("Of %s, %d have a proved LP and %d a proved optimum; the plots leave out what is not proved.", show.Counted(len(records), "record"),
			table.Count(records, func(r measure.Record) bool { return r.LPStatus == lpbound.Optimal }),
			table.Count(records, func(r measure.Record) bool { return r.OPTStatus == lpbound.Optimal })))
}

func booleanFinding(records []measure.Record) string {
	if len(records) == 0 {
		return "These results have no member of tight-boolean."
	}
	share := func(r measure.Record) table.Num { return table.Quo(r.RatioOPT, r.BoundBest) }
	least := slices.MinFunc(records, func(r, s measure.Record) int { return cmp.Compare(table.OrNaN(share(r)), table.OrNaN(share(s))) })
	return fmt.Sprintf("On the Boolean lattice the factor for b = 2 is f(δ)+a in place of 2δ+a, and cost/OPT reaches %s of it or more on %s of tight-boolean.",
		show.Percent(share(least)), show.Counted(len(records), "member"))
}
