package table1

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/experiments/internal/studytest"
	"pdcover/internal/table"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/measure"
)

func TestTable1Quick(t *testing.T) {
	out := t.TempDir()
	if err := studytest.Run(t, Study, study.Config{Out: out, Quick: true}); err != nil {
		t.Fatal(err)
	}
	rows := studytest.CSV[summaryRow](t, out, "table1.csv")
	if len(rows) != 8 {
		t.Fatalf("%d applications", len(rows))
	}
	records := studytest.CSV[instanceRow](t, out, instancesFile)
	for _, r := range rows {
		if share := table.OrNaN(r.WorstShare); r.Instances < quickInstances || r.Unproved+r.Violations > 0 || !(share >= ladder.TightEnough && share <= 1) {
			t.Errorf("%+v", r)
		}
		traced := table.Count(records, func(in instanceRow) bool {
			return in.Family == r.Family && in.Params == r.Params && in.share().Decimal(9) == r.WorstShare.Decimal(9)
		})
		if traced == 0 {
			t.Errorf("%s: the worst instance is not among the records", r.Application)
		}
	}
	var verdicts []string
	for _, r := range rows {
		verdicts = append(verdicts, r.LPVerdict)
		if !(table.OrNaN(r.WorstGap) >= 1 && table.OrNaN(r.GapShare) <= 1) {
			t.Errorf("%s: the gap %v is %v of the factor", r.Application, r.WorstGap, r.GapShare)
		}
	}
	if got := strings.Join(verdicts, " "); got != "best best room open open open best best" {
		t.Errorf("verdicts: %s", got)
	}
	t.Run("LaTeX", func(t *testing.T) {
		cmd := exec.CommandContext(t.Context(), testenv.Program(t, "pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "paper.tex")
		cmd.Dir = filepath.Join(out, "results")
		const paper = `\documentclass{article}\usepackage{booktabs}\begin{document}\input{table1}\end{document}`
		if err := os.WriteFile(filepath.Join(cmd.Dir, "paper.tex"), []byte(paper), 0o666); err != nil {
			t.Fatal(err)
		}
		if log, err := cmd.CombinedOutput(); err != nil || strings.Contains(string(log), "Overfull") {
			t.Errorf("%v\n%s", err, log)
		}
	})
}

func TestTable1PlansEnough(t *testing.T) {
	tasks, err := plan(study.Config{})
	if err != nil {
		t.Fatal(err)
	}
	count := map[string]int{}
	for _, planned := range tasks {
		count[planned.Failed("").Application]++
	}
	for _, row := range paperTable {
		if count[row.application] < 200 {
			t.Errorf("%s: %d instances", row.application, count[row.application])
		}
	}
}

func TestTable1Share(t *testing.T) {
	paper := paperTable[show.ApplicationIndex("precedence-knapsack")]
	record := func(ratio, factor int) instanceRow {
		return instanceRow{Application: paper.application,
			Record: measure.Record{OPTStatus: lpbound.Optimal, RatioOPT: table.OfInt(ratio), Factor: table.OfInt(factor)}}
	}
	unproved := instanceRow{Application: paper.application, Record: measure.Record{OPTStatus: lpbound.UpperBound, Factor: table.OfInt(2)}}
	row := summariseApplication(paper, []instanceRow{record(1, 1), record(2, 8), record(3, 6), unproved})
	if row.WorstShare.String() != "0.5" || row.Instances != 3 || row.Unproved != 1 {
		t.Errorf("a factor of 1 or an unproved optimum counted: %+v", row)
	}
	if row := summariseApplication(paper, []instanceRow{record(1, 1)}); row.WorstShare.String() != "1" {
		t.Errorf("with no other factor than 1: %+v", row)
	}
}

func TestTable1CountsViolations(t *testing.T) {
	broken := study.InstanceTask(study.Config{}, "tight-multicut", "", 0, measure.Options{})
	broken.Run = func(context.Context) (measure.Record, error) {
		return measure.Record{}, &measure.CheckError{Err: errors.New("cost exceeds bound·dual")}
	}
	r, err := countViolation(broken, "tree-multicut").Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var out study.Output
	if err := collect(study.Config{}, []instanceRow{r}, &out); err != nil {
		t.Fatal(err)
	}
	row := summariseApplication(paperTable[show.ApplicationIndex("tree-multicut")], []instanceRow{r})
	if row.Violations != 1 || len(out.Failures) != 1 || !strings.Contains(out.Failures[0], "bench gen tight-multicut") {
		t.Errorf("%d violations, failures %q", row.Violations, out.Failures)
	}
}
