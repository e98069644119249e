package random

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdcover/experiments/internal/study"
	"pdcover/experiments/internal/studytest"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
)

func TestStandardSweepsCoverEveryRandomFamily(t *testing.T) {
	for _, c := range []study.Config{{}, {Quick: true}} {
		tasks, err := plan(c)
		if err != nil {
			t.Fatal(err)
		}
		seeds := map[string]int{}
		for _, planned := range tasks {
			point, _, _ := strings.Cut(planned.ID, " seed=")
			seeds[point]++
		}
		for _, f := range generators.Families() {
			size := " n=10000 "
			if c.Quick || f.Application == "explicit" || f.Application == "product" {
				size = ""
			}
			if f.Origin == generators.Random && !slices.ContainsFunc(tasks, func(t study.Task[measure.Record]) bool {
				return strings.HasPrefix(t.ID, f.Name+" ") && strings.Contains(t.ID, size)
			}) {
				t.Errorf("quick=%v: %s has no sweep%s", c.Quick, f.Name, size)
			}
		}
		for point, n := range seeds {
			size, _ := strconv.Atoi(study.ParamValue(table.Text(point), "n"))
			if !c.Quick && (n < 3 || n < 30 && size < largeSizes[0].n || len(tasks) < 10_000) {
				t.Fatalf("%s has %d seeds of %d", point, n, len(tasks))
			}
		}
	}
}

func TestQuickRandomStudy(t *testing.T) {
	c := study.Config{Out: t.TempDir(), Seed: 3, Quick: true, Repeats: 2, Engine: "embedded"}
	if err := studytest.Run(t, Study, c); err != nil {
		t.Fatal(err)
	}
	records, err := table.Read[measure.Record](os.DirFS(filepath.Join(c.Out, "results")), "random.csv")
	if err != nil {
		t.Fatal(err)
	}
	if problems := table.Group(records, func(r measure.Record) string { return r.Problem }); len(problems) < 9 {
		t.Errorf("only %d kinds of problem", len(problems))
	}
	for _, r := range records {
		p, err := generators.Generate(string(r.Family), string(r.Params), r.Seed)
		if err != nil {
			t.Fatal(err)
		}
		m, err := measure.Measure(t.Context(), p, measure.Options{})
		if err != nil {
			t.Fatal(err)
		}
		again := m.Record("", "", 0)
		if again.Cost.String() != r.Cost.String() || again.Dual.String() != r.Dual.String() || r.LPStatus != lpbound.Optimal || r.OPTStatus != lpbound.Optimal {
			t.Errorf("%+v is unproved, or was rebuilt with cost %v and dual %v", r, again.Cost, again.Dual)
		}
	}
}

func TestSummaryLeavesOutUnprovedValues(t *testing.T) {
	record := func(ratio, bound int, lp, opt lpbound.Status) measure.Record {
		x := table.OfInt(ratio)
		r := measure.Record{RatioDual: x, RatioLP: x, RatioOPT: x, Gap: x, Bound: table.OfInt(bound), LPStatus: lp, OPTStatus: opt}
		if opt != lpbound.Optimal {
			r.RatioOPT, r.RatioOPTLow, r.RatioOPTHigh = table.Num{}, table.OfInt(3), x
		}
		return r
	}
	rows := summarizePoint([]measure.Record{
		record(8, 9, lpbound.LowerBound, lpbound.Optimal),
		record(1, 9, lpbound.LowerBound, lpbound.Optimal),
		record(4, 9, lpbound.Optimal, lpbound.UpperBound),
		record(2, 10, lpbound.LowerBound, lpbound.Optimal),
		{}, // it failed
	})
	var got []string
	for _, s := range rows {
		got = append(got, strings.Join([]string{s.Ratio, table.OfInt(s.Instances).String(), table.OfInt(s.LeftOut).String(),
			s.Mean.String(), s.P5.String(), s.Median.String(), s.P95.String(), s.Max.String(), s.Bound.String()}, ","))
	}
	// The percentiles are those of NumPy.
	want := []string{
		"ratio_dual,4,1,3.75,1.15,3,7.4,8,10",
		"ratio_lp,1,4,4,4,4,4,4,10",
		"ratio_opt,3,2,3.66666666667,1.1,2,7.4,8,10",
		"gap,0,5,,,,,,10",
		"ratio_opt_low,4,1,3.5,1.15,2.5,7.25,8,10",
		"ratio_opt_high,4,1,3.75,1.15,3,7.4,8,10",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if _, ok := rows[1].MeanLow.Get(); ok {
		t.Error("one value has an interval")
	}
}

func TestCurvesOfASweep(t *testing.T) {
	for _, c := range []struct {
		set  [][]string
		want []string // each panel's axis and subtitle
	}{
		{[][]string{nil}, []string{"size n "}},
		{[][]string{{"n=20,10,40", "delta=2,3"}}, []string{"size n δ=2", "size n δ=3"}},
		{[][]string{{"n=10,20,40", "delta=2"}, {"n=20", "delta=2,3,4"}}, []string{"size n δ=2", "δ n=20"}},
	} {
		var rows []measure.Record
		for _, set := range c.set {
			points, err := study.Points("cover-sparse", set, maxInstances)
			if err != nil {
				t.Fatal(err)
			}
			for _, p := range points {
				rows = append(rows, measure.Record{Family: table.Text(p.Family), Params: table.Text(p.Params)})
			}
		}
		f := curveFigure(rows)
		var got []string
		for _, panel := range f.Chart.Panels {
			got = append(got, panel.X.Label+" "+panel.Subtitle)
			if !slices.IsSorted(panel.X.Ticks) {
				t.Errorf("the curve runs through %v", panel.X.Ticks)
			}
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Error(diff)
		}
		// No value here is proved, which must be said, and must still draw.
		if _, err := f.Chart.SVG(); err != nil || !strings.Contains(f.Caption, "leaves out") {
			t.Errorf("%v: %s", err, f.Caption)
		}
	}
}

func TestOnlyAnOwnSweepTradesItsWorkLimitForATimeout(t *testing.T) {
	for _, c := range []struct {
		study.Config
		limited bool
	}{
		{study.Config{TimeoutGiven: true}, true},
		{study.Config{Family: "cover-sparse", TimeoutGiven: true}, true},
		{study.Config{Family: "cover-sparse", Set: []string{"n=5000"}}, true},
		{study.Config{Family: "cover-sparse", Set: []string{"n=5000"}, TimeoutGiven: true}, false},
	} {
		batches, err := chooseBatches(c.Config)
		if err != nil || slices.ContainsFunc(batches, func(b batch) bool { return b.work > 0 != c.limited }) {
			t.Errorf("%+v: %v, %v", c.Config, batches, err)
		}
	}
}

func TestTrend(t *testing.T) {
	// around returns three instances whose ratios lie in [low, high], give or take noise.
	around := func(low, high, noise float64) bracketSample {
		return bracketSample{[]float64{low - noise, low, low + noise}, []float64{high - noise, high, high + noise}}
	}
	from := around(1.2, 1.2, 0.002)
	for _, c := range []struct {
		to   bracketSample
		want trend
	}{
		{around(1.2, 1.2, 0), settles},
		{around(1.19, 1.23, 0.002), settles},
		{around(1.25, 1.9, 0.002), grows},
		{around(1, 1.15, 0.002), falls},
		{around(1.2, 1.4, 0.002), undecided},
		{around(1.3, 1.3, 0.1), undecided},
		{bracketSample{[]float64{2}, []float64{2}}, undecided},
	} {
		if got := trendBetween(from, c.to); got != c.want {
			t.Errorf("to %v the ratio %s, want: %s", c.to, got, c.want)
		}
	}
	// At these shifts SciPy's ttest_ind with equal_var=False gives p = 0.05.
	if low, high := welch([]float64{1, 2, 4}, []float64{3, 5, 6, 9}); math.Abs(low+0.53847) > 1e-4 || math.Abs(high-7.37180) > 1e-4 {
		t.Errorf("Welch's interval is %v to %v", low, high)
	}
}

func TestTrendFindings(t *testing.T) {
	var records []measure.Record
	for family, percents := range map[string][3]int64{"a": {150, 100, 100}, "b": {100, 110, 130}} {
		for i, percent := range percents {
			params := table.Text("n=1" + strings.Repeat("0", i+1))
			r := measure.Record{Family: table.Text(family), Params: params, RatioOPT: table.Of(rat.Frac(2*percent+1, 200))}
			records = append(records, r, r)
		}
	}
	records = append(records, measure.Record{Family: "a", Params: "n=500"}) // it failed
	want := []string{
		"Over the last tenfold growth in size, the mean cost/OPT settles below that of the smallest size on 1 of 2 curves: a (1.005 at n = 1000).",
		"Over the last tenfold growth in size, the mean cost/OPT grows on 1 of 2 curves: b (1.105 at n = 100, 1.305 at n = 1000).",
	}
	if diff := cmp.Diff(want, trendFindings(records)); diff != "" {
		t.Error(diff)
	}
}
