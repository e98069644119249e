package audit

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

func present(results fs.FS) (study.Section, error) {
	rows, err := table.Read[auditRow](results, "audit.csv")
	if err != nil {
		return study.Section{}, err
	}
	corners, err := table.Read[cornerRow](results, "audit-corners.csv")
	if err != nil {
		return study.Section{}, err
	}
	return study.Section{
		Findings: findingsOf(rows),
		Figures:  []study.Figure{verdictFigure(rows), cornerFigure(corners)},
		Tables: []study.Listing{
			{Path: "audit.csv", Caption: "One row a statement; several can fail for one cause. Not refuted does not mean proved: the note says where there is a proof.",
				Columns: []string{"id", "source", "statement", "verdict", "cause", "instances", "against", "note", "command"}},
			{Path: "audit-corners.csv", Caption: "How many of the systems tried on the two theorems fall in each corner.", Columns: nil},
		},
	}, nil
}

// findingsOf counts refutations by their cause, since one faulty step refutes every
// statement that rests on it.
func findingsOf(rows []auditRow) []string {
	var bounds []string
	var failed, repairs, brokenRepairs, proved []auditRow
	for _, r := range rows {
		if noun := cornerStatements[r.ID]; noun != "" {
			name, outcome := r.Source, "held on all"
			if r.Repairs != "" {
				name = "the repaired " + name
			}
			if r.Verdict == refuted {
				outcome = fmt.Sprintf("failed on %v of", r.Against)
			}
			bounds = append(bounds, fmt.Sprintf("%s %s %s", name, outcome, show.Counted(r.Instances, strings.TrimSuffix(noun, "s"))))
		}
		if r.Repairs != "" {
			repairs = append(repairs, r)
		}
		switch {
		case r.proved():
			proved = append(proved, r)
		case r.Verdict == refuted && r.Repairs != "":
			brokenRepairs = append(brokenRepairs, r)
		case r.Verdict == refuted:
			failed = append(failed, r)
		}
	}
	causes := table.Group(failed, func(r auditRow) string { return r.Cause })
	slices.SortStableFunc(causes, func(g, h []auditRow) int { return kindOf(g) - kindOf(h) })
	verdicts := "The audit found " + countByKind(causes) + "."
	if len(brokenRepairs) > 0 {
		verdicts += " These repairs are refuted: " + ids(brokenRepairs) + "."
	} else if len(repairs) > 0 {
		verdicts += " No repair is refuted."
	}
	if len(bounds) > 0 {
		verdicts = "The bound of " + strings.Join(bounds, ", and that of ") + ". " + verdicts
	}
	findings := []string{verdicts}
	for _, group := range causes {
		findings = append(findings, fmt.Sprintf("%s. It affects %s.", capitalised(cmp.Or(group[0].Cause, "no known cause")), ids(group)))
	}
	if len(proved) > 0 {
		findings = append(findings, "The manual proves these, in proofs that only models have checked: "+ids(proved)+".")
	}
	return findings
}

func capitalised(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

func ids(rows []auditRow) string {
	var list []string
	for _, r := range rows {
		list = append(list, r.ID)
	}
	return strings.Join(list, ", ")
}

// A causeKind is how the column cause begins, and what one and several such causes are called.
type causeKind struct{ prefix, one, several string }

var causeKinds = []causeKind{
	{"a gap", "gap in a proof", "gaps in proofs"},
	{"an unstated hypothesis", "unstated hypothesis", "unstated hypotheses"},
	{"a slip", "kind of slip", "kinds of slip"},
	{"", "failure of no known cause", "failures of no known cause"},
}

// kindOf returns the index in causeKinds of the cause that the rows share.
func kindOf(rows []auditRow) int {
	return slices.IndexFunc(causeKinds, func(k causeKind) bool { return strings.HasPrefix(rows[0].Cause, k.prefix) })
}

// countByKind returns a phrase such as "2 gaps in proofs and 1 kind of slip".
func countByKind(causes [][]auditRow) string {
	var parts []string
	for _, same := range table.Group(causes, kindOf) {
		kind := causeKinds[kindOf(same[0])]
		noun := kind.several
		if len(same) == 1 {
			noun = kind.one
		}
		parts = append(parts, fmt.Sprintf("%d %s", len(same), noun))
	}
	last := len(parts) - 1
	if last < 1 {
		return cmp.Or(strings.Join(parts, ""), "nothing that fails as printed")
	}
	return strings.Join(parts[:last], ", ") + " and " + parts[last]
}

func verdictFigure(rows []auditRow) study.Figure {
	held := chart.Series{Label: "tried, not refuted", Kind: chart.Scatter, Style: 1}
	broken := chart.Series{Label: "tried, refuted", Kind: chart.Scatter, Style: 5}
	against := chart.Series{Label: "counterexamples among them", Kind: chart.Scatter, Style: 2}
	var ids []string
	for i, r := range rows {
		ids = append(ids, r.ID)
		if r.Verdict != refuted {
			held.Add(float64(r.Instances), float64(i))
			continue
		}
		broken.Add(float64(r.Instances), float64(i))
		against.Add(table.OrNaN(r.Against), float64(i))
	}
	const inchesPerRow, margin = 0.16, 1
	return study.Figure{
		Name: "audit",
		Caption: "For each statement, the instances that met its hypothesis, and those among them that break its conclusion. " +
			"Several statements can fail for one cause.",
		Chart: chart.Figure{
			Title: "The paper's statements and their repairs", PanelHeight: margin + inchesPerRow*float64(len(rows)),
			Panels: []chart.Panel{{
				X:      chart.Axis{Label: "instances", Log: true, Include: []float64{1}},
				Y:      chart.Axis{Label: "statement", Categories: ids},
				Series: []chart.Series{held, broken, against},
			}},
		},
	}
}

func cornerFigure(corners []cornerRow) study.Figure {
	panel := chart.Panel{
		X: chart.Axis{Label: "share of the instances (%)", Include: []float64{0, 100}},
		Y: chart.Axis{Label: "corner"},
	}
	for _, group := range table.Group(corners, func(r cornerRow) string { return r.ID }) {
		series := chart.Series{Label: cornerStatements[group[0].ID], Kind: chart.Scatter}
		for _, r := range group {
			if !slices.Contains(panel.Y.Categories, r.Title) {
				panel.Y.Categories = append(panel.Y.Categories, r.Title)
			}
			series.Add(100*float64(r.Instances)/float64(r.Of), float64(slices.Index(panel.Y.Categories, r.Title)))
		}
		panel.Series = append(panel.Series, series)
	}
	return study.Figure{
		Name:    "audit-corners",
		Caption: "The corners that the systems tried on Theorems 1 and 2 reach. Only a product can have ties or priorities.",
		Chart:   chart.Figure{Title: "What the audit's systems cover", Panels: []chart.Panel{panel}},
	}
}
