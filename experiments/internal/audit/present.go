package audit

import (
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
			{Path: "audit.csv", Caption: "One row a statement. Not refuted does not mean proved.",
				Columns: []string{"id", "source", "statement", "verdict", "instances", "against", "note", "command"}},
			{Path: "audit-corners.csv", Caption: "How many of the systems tried on the two theorems fall in each corner.", Columns: nil},
		},
	}, nil
}

func findingsOf(rows []auditRow) []string {
	var bounds []string
	var printed, failed, repairs, brokenRepairs []auditRow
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
		kind, broken := &printed, &failed
		if r.Repairs != "" {
			kind, broken = &repairs, &brokenRepairs
		}
		if *kind = append(*kind, r); r.Verdict == refuted {
			*broken = append(*broken, r)
		}
	}
	ids := func(rows []auditRow) string {
		var list []string
		for _, r := range rows {
			list = append(list, r.ID)
		}
		return strings.Join(list, ", ")
	}
	causes := table.Group(failed, func(r auditRow) string { return r.Cause })
	verdicts := fmt.Sprintf("Of %s from the paper and its proofs, %d fail as printed, for %s; of the %s, %d fail.",
		show.Counted(len(printed), "statement"), len(failed), show.Counted(len(causes), "reason"), show.Counted(len(repairs), "repair"), len(brokenRepairs))
	if len(bounds) > 0 {
		verdicts = "The bound of " + strings.Join(bounds, ", and that of ") + ". " + verdicts
	}
	findings := []string{verdicts}
	if len(brokenRepairs) > 0 {
		findings = append(findings, "These repairs are refuted: "+ids(brokenRepairs)+".")
	}
	for _, group := range causes {
		cause := group[0].Cause
		if cause == "" {
			cause = "no known cause"
		}
		findings = append(findings, fmt.Sprintf("Refuted as printed (%s): %s.", cause, ids(group)))
	}
	return findings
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
		Name:    "audit",
		Caption: "For each statement, the instances that met its hypothesis, and those among them that break its conclusion.",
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
