// Package audit reports which of the paper's statements survive the tests of package
// claims.
package audit

import (
	"context"
	"fmt"
	"strings"
	"text/tabwriter"

	"pdcover/experiments/internal/audit/claims"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

// Study tests every statement of the paper that a computation can test. A
// refutation is one of its results, and does not make it fail.
var Study = study.Study[claims.Result]{
	Name: "audit", Title: "The paper, statement by statement",
	Plan: plan, Collect: collect, Present: present,
}

// The verdicts. No number of instances proves a statement.
const (
	refuted    = "refuted"
	notRefuted = "not-refuted"
)

// auditRow is a line of audit.csv. Its paths are relative to results/.
type auditRow struct {
	ID             string     `csv:"id"`
	Statement      table.Text `csv:"statement"`
	Verdict        string     `csv:"verdict"`
	Instances      int        `csv:"instances"` // that met the hypothesis
	Counterexample string     `csv:"counterexample"`
	Note           table.Text `csv:"note"`
	Source         string     `csv:"source"`
	Repairs        string     `csv:"repairs"`
	Cause          string     `csv:"cause"`
	// Against counts the instances that contradict the statement. It is missing
	// where the statement claims that an instance exists: Example is then that one.
	Against table.Num `csv:"against"`
	Example string    `csv:"example"`
	Command string    `csv:"command"`
	Corners string    `csv:"corners"`
}

// cornerRow is a line of audit-corners.csv.
type cornerRow struct {
	ID        string `csv:"id"`
	Corner    string `csv:"corner"`
	Title     string `csv:"title"`
	Instances int    `csv:"instances"`
	Of        int    `csv:"of"`
}

// cornerStatements are those whose corners are listed apart: the two bounds, which
// between them see every listed greedy system that the audit draws.
var cornerStatements = map[string]string{"theorem-1": "systems", "theorem-2-repaired": "product systems"}

func plan(c study.Config) ([]study.Task[claims.Result], error) {
	var tasks []study.Task[claims.Result]
	for _, batch := range claims.Batches(c.Seed, c.Quick) {
		batch.Timeout = c.Timeout
		tasks = append(tasks, study.Task[claims.Result]{
			ID: batch.ID, Command: study.Config{Seed: c.Seed, Quick: c.Quick}.Command("audit"),
			Run: func(ctx context.Context) (claims.Result, error) {
				return batch.Run(ctx, c.Bounds())
			},
		})
	}
	return tasks, nil
}

func collect(_ study.Config, results []claims.Result, out *study.Output) error {
	var rows []auditRow
	var corners []cornerRow
	for _, f := range claims.Merge(results) {
		if f.Instances == 0 {
			out.Failf("%s has no verdict: no instance met its hypothesis", f.ID)
			continue
		}
		row := newAuditRow(f)
		if f.Example != nil {
			out.Add(row.Counterexample+row.Example, []byte(f.Example.File))
		} else if f.Failures > 0 {
			out.Failf("%s: none of the %s that decide it could be saved", f.ID, show.Counted(f.Failures, "instance"))
		}
		var counts []string
		for i, n := range f.Corners {
			corner := claims.Corners()[i]
			counts = append(counts, fmt.Sprintf("%s=%d", corner.Name, n))
			if cornerStatements[f.ID] != "" {
				corners = append(corners, cornerRow{f.ID, corner.Name, corner.Title, n, f.Instances})
			}
		}
		row.Corners = strings.Join(counts, " ")
		rows = append(rows, row)
	}
	if err := printTable(out, rows, corners); err != nil {
		return err
	}
	if err := study.WriteCSV(out, "audit-corners.csv", corners); err != nil {
		return err
	}
	return study.WriteCSV(out, "audit.csv", rows)
}

func newAuditRow(f claims.Finding) auditRow {
	row := auditRow{
		ID: f.ID, Statement: table.Text(f.Text), Verdict: notRefuted, Instances: f.Instances,
		Source: f.Source, Repairs: f.Repairs, Cause: string(f.Cause),
	}
	if f.Refuted {
		row.Verdict = refuted
	}
	met := show.Counted(f.Instances, "instance") + " that met the hypothesis"
	note := fmt.Sprintf("Fails on %d of %s, %d of them random.", f.Failures, met, f.RandomFailures)
	switch {
	case f.Exists:
		note = fmt.Sprintf("Shown by %d of %s, %d of them random.", f.Failures, met, f.RandomFailures)
	case !f.Refuted:
		note = "No failure on " + met + "."
	}
	if proof, ok := proofs[f.ID]; ok && !f.Refuted {
		note = provedNote + proof + ". " + note
	}
	if !f.Exists {
		row.Against = table.OfInt(f.Failures)
	}
	if e := f.Example; e != nil {
		path := "audit/" + f.ID + ".json"
		if row.Counterexample = path; f.Exists {
			row.Counterexample, row.Example = "", path
		}
		row.Command = "bench " + f.Command + " results/" + path
		note += " Saved: " + e.Origin
		if e.From > e.Size.Elements() {
			note += fmt.Sprintf(", shrunk from %d to %s", e.From, show.Counted(e.Size.Elements(), "element"))
		} else if e.Shrunk {
			note += ", shrunk"
		}
		note += ". There " + e.Failure + "."
	}
	row.Note = table.Text(note)
	return row
}

func printTable(out *study.Output, rows []auditRow, corners []cornerRow) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "id\tsource\tverdict\tinstances\tagainst")
	for _, r := range rows {
		verdict := r.Verdict
		if r.proved() {
			verdict = "proved"
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%d\t%v\n", r.ID, r.Source, verdict, r.Instances, r.Against)
	}
	groups := table.Group(corners, func(r cornerRow) string { return r.Corner })
	for i, group := range groups {
		if i == 0 {
			fmt.Fprint(w, "\ncorner")
			for _, r := range group {
				fmt.Fprintf(w, "\t%s", cornerStatements[r.ID])
			}
		}
		fmt.Fprintf(w, "\n%s", group[0].Title)
		for _, r := range group {
			fmt.Fprintf(w, "\t%d of %d", r.Instances, r.Of)
		}
	}
	fmt.Fprintln(w, "\n\ninstances met the statement's hypothesis. results/audit/ holds the counterexamples.")
	for _, finding := range findingsOf(rows) {
		fmt.Fprintln(w, finding)
	}
	return w.Flush()
}
