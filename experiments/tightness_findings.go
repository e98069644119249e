package experiments

import (
	"fmt"
	"slices"
	"strings"

	"pdcover/internal/table"
	"pdcover/lpbound"
)

// tightnessFindings returns at least two sentences: on the paper's constructions,
// and on the tight families.
func tightnessFindings(records []Record) []string {
	paper := ladderRecords(records, constructionLadders...)
	optimal := countRows(paper, func(r Record) bool { return costOverOPT(r).Equal(table.OfInt(1)) })
	var short []string
	var least table.Num
	families := groupInOrder(tightLadders(), func(s ladder) string { return s.family })
	for _, s := range slices.Concat(families...) {
		share := maxOf(lastRecords(records, s), shareOfBound)
		if !(coordinate(share) >= tightEnough) {
			short = append(short, s.family)
		} else if least.Equal(table.Num{}) || numLess(share, least) {
			least = share
		}
	}
	short = slices.Compact(short)
	findings := []string{
		fmt.Sprintf("On the paper's three constructions the answer is optimal on %d of %s, while cost/dual reaches %s.",
			optimal, counted(len(paper), "instance"), fixedCell(maxOf(paper, costOverDual), 1)),
		fmt.Sprintf("On %d of %d tight families cost/OPT itself reaches %s of the proven bound or more, against a proved optimum.",
			len(families)-len(short), len(families), percentCell(least)),
	}
	if len(short) > 0 {
		findings = append(findings, fmt.Sprintf("These stay below %g%% of their bound: %s.", 100*tightEnough, strings.Join(short, ", ")))
	}
	for _, r := range lastRecords(records, linearGapLadder) {
		findings = append(findings, fmt.Sprintf("On linear-gap with %s the truncation has the integrality gap %s, and the bound is %s.",
			r.Params, fixedCell(optOverLP(r), 2), shortCell(r.Bound)))
	}
	random := ladderRecords(records, contrastLadders...)
	return append(findings,
		fmt.Sprintf("On %s, cost/OPT is at most %s and cost/dual at most %s.",
			counted(len(random), "random instance"), fixedCell(maxOf(random, costOverOPT), 2), fixedCell(maxOf(random, costOverDual), 2)),
		fmt.Sprintf("Of %s, %d have a proved LP and %d a proved optimum; the plots leave out what is not proved.", counted(len(records), "record"),
			countRows(records, func(r Record) bool { return r.LPStatus == lpbound.Optimal }),
			countRows(records, func(r Record) bool { return r.OPTStatus == lpbound.Optimal })))
}

func countRows[Row any](rows []Row, holds func(Row) bool) (count int) {
	for _, r := range rows {
		if holds(r) {
			count++
		}
	}
	return count
}
