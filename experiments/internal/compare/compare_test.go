package compare

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"pdcover/algorithm"
	"pdcover/experiments/internal/driver"
	"pdcover/experiments/internal/study"
	"pdcover/experiments/internal/studytest"
	"pdcover/instance"
	"pdcover/internal/table"
	"pdcover/internal/testenv"
	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
)

func builtins(t *testing.T, names ...string) (all []algorithm.Algorithm) {
	for _, name := range names {
		a, err := algorithm.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, a)
	}
	return all
}

// constant answers with the same x for every element.
func constant(name string, value int64, factor *rat.Rat) algorithm.Algorithm {
	return algorithm.New(name, func(_ context.Context, p solver.Problem) (algorithm.Answer, error) {
		return algorithm.Answer{X: slices.Repeat(rat.Ints(value), p.Size()), Factor: factor}, nil
	})
}

func covers(t *testing.T, algorithms ...algorithm.Algorithm) study.Config {
	return study.Config{Out: t.TempDir(), Family: "cover-sparse", Set: []string{"n=10"}, Repeats: 3, Algorithms: algorithms}
}

func read(t *testing.T, c study.Config, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(c.Out, "results", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestEachGreedyMeetsTheOthersWorstCase(t *testing.T) {
	for family, want := range map[string][2]string{
		"chvatal-tight n=4":       {"1", "2.08"}, // H(4)/1.001
		"tight-delta delta=4 n=8": {"2.89", "1"}, // 32/(4 + 7·1.01)
	} {
		words := strings.Fields(family)
		c := study.Config{Family: words[0], Set: words[1:], Algorithms: builtins(t, "greedy-cleanup", "chvatal")}
		rows := studytest.Results(t, Study, c)[0].Rows
		if got := [2]string{rows[0].RatioOPT.Decimal(3), rows[1].RatioOPT.Decimal(3)}; got != want {
			t.Errorf("%s: cost/OPT is %v, want %v", family, got, want)
		}
		missing := table.Num{}
		if rows[0].Bound.Equal(missing) || !rows[1].Bound.Equal(missing) || !rows[1].BoundBest.Equal(missing) || rows[1].Factor.String() != "2.08333333333" {
			t.Errorf("%s: the bounds and factors are misplaced: %+v", family, rows)
		}
	}
}

func TestFaultsAreSavedAndTheStudyGoesOn(t *testing.T) {
	c := covers(t, append(builtins(t, "greedy", "density"), constant("nothing", 0, nil), constant("boastful", 1, new(rat.Int(1))))...)
	if err := studytest.Run(t, Study, c); !errors.Is(err, driver.ErrFailed) || !strings.Contains(err.Error(), "6 failures") {
		t.Fatalf("got %v", err)
	}
	rows := studytest.CSV[row](t, c.Out, "compare.csv")
	for i, r := range rows {
		want := []algorithm.Status{algorithm.OK, algorithm.Unsupported, algorithm.Infeasible, algorithm.OK}[i%4]
		if _, hasCost := r.Cost.Get(); r.Status != want || hasCost != (want == algorithm.OK) || hasCost == r.RatioOPTHigh.Equal(table.Num{}) {
			t.Errorf("row %d: %+v", i, r)
		}
	}
	_, saved, _ := strings.Cut(string(rows[2].Note), "the instance is ")
	if _, err := instance.ReadFile(filepath.Join(c.Out, saved), instance.Options{}); err != nil || len(rows) != 12 {
		t.Errorf("%d rows; %v", len(rows), err)
	}
	c.Shard = study.Shard{Index: 1, Count: 2}
	if err := studytest.Run(t, Study, c); !errors.Is(err, driver.ErrFailed) {
		t.Errorf("a shard with faults gives %v", err)
	}
}

func TestAFinishedRunIsNotReusedAndShardsMerge(t *testing.T) {
	var calls atomic.Int32
	c := covers(t, algorithm.New("counted", func(ctx context.Context, p solver.Problem) (algorithm.Answer, error) {
		calls.Add(1)
		return constant("", 1, nil).Solve(ctx, p)
	}), builtins(t, "chvatal")[0])
	sharded := c
	sharded.Out = t.TempDir()
	for i := range 2 {
		sharded.Shard = study.Shard{Index: i + 1, Count: 2}
		if err := errors.Join(studytest.Run(t, Study, c), studytest.Run(t, Study, sharded)); err != nil {
			t.Fatal(err)
		}
	}
	if err := driver.Report(t.Context(), []study.Any{study.Erase(Study)}, study.Config{Out: sharded.Out}, nil); err != nil {
		t.Fatal(err)
	}
	if calls.Load() != 9 || read(t, c, "compare.csv") != read(t, sharded, "compare.csv") {
		t.Errorf("%d calls for three runs on three instances, or the merged shards differ", calls.Load())
	}
}

func TestPairCounts(t *testing.T) {
	var rows []row
	for i, costs := range [][2]int{{1, 4}, {2, 2}, {4, 2}, {3, -1}, {0, 0}} {
		for k, name := range []table.Text{"a", "b"} {
			r := row{Record: measure.Record{Problem: "set-cover"}, Algorithm: name, Status: algorithm.Timeout, Instance: table.Text(rune('0' + i)), Source: fromFiles}
			if costs[k] >= 0 {
				r.Cost, r.Status = table.OfInt(costs[k]), algorithm.OK
			}
			rows = append(rows, r)
		}
	}
	p := pairings(rows)[0]
	// The geometric mean of 1/4, 1 and 2 is the cube root of 1/2.
	if p.Wins != 2 || p.Ties != 2 || p.Losses != 1 || p.Ratio.Decimal(4) != "0.7937" || !table.Less(p.RatioLow, p.Ratio) || !table.Less(p.Ratio, p.RatioHigh) {
		t.Errorf("%+v", p)
	}
}

func TestNamesStayText(t *testing.T) {
	const name = `=a_b%|<i>\x{`
	c := covers(t, constant(name, 1, nil), constant("[*$#&^~", 1, nil))
	if err := studytest.Run(t, Study, c); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(read(t, c, "compare.csv"), ",'"+name+",") || !strings.Contains(read(t, c, "compare.md"), `=a\_b%\|&lt;i>\\x{`) {
		t.Errorf("the name is not guarded in\n%s", read(t, c, "compare.md"))
	}
	latex := exec.Command(testenv.Program(t, "pdflatex"), "-halt-on-error", `\documentclass{article}\usepackage{booktabs}\begin{document}\input{results/compare.tex}\end{document}`)
	latex.Dir = c.Out
	if log, err := latex.CombinedOutput(); err != nil || strings.Contains(string(log), "Overfull") {
		t.Errorf("%v\n%s", err, log)
	}
}
