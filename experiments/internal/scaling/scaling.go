// Package scaling measures running time and memory against size.
package scaling

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"gonum.org/v1/gonum/stat"

	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/internal/table"
)

// Study times each phase of a run, from a file to a checked solution.
var Study = study.Study[[]scalingRow]{
	Name:    "scaling",
	Title:   "Running time and memory",
	Serial:  true,
	Timeout: 30 * time.Second,
	Plan:    plan,
	Collect: collect,
	Present: present,
}

// scalingRow is one point of scaling.csv. Times are in seconds.
type scalingRow struct {
	Application string     `csv:"application"`
	Family      string     `csv:"family"`
	Params      string     `csv:"params"`
	Seed        uint64     `csv:"seed"`
	Problem     string     `csv:"problem"`
	N           table.Num  `csv:"n"`
	FileBytes   table.Num  `csv:"file_bytes"`
	Status      string     `csv:"status"`
	Arithmetic  string     `csv:"arithmetic"`
	Read        table.Num  `csv:"read_s"`
	Greedy      table.Num  `csv:"greedy_s"`
	Cleanup     table.Num  `csv:"cleanup_s"`
	Check       table.Num  `csv:"check_s"`
	Total       table.Num  `csv:"total_s"`
	PeakMB      table.Num  `csv:"peak_mb"`
	Cost        table.Num  `csv:"cost"`
	Dual        table.Num  `csv:"dual"`
	Baseline    string     `csv:"baseline"`
	BaselineRun table.Num  `csv:"baseline_s"`
	Note        table.Text `csv:"note"`
}

// The statuses of a point.
const (
	pointDone     = "ok"
	pointTimedOut = "timeout"
	pointSkipped  = "skipped" // a smaller point did not finish
	pointFailed   = "failed"
)

// scalingShape is a family with its parameters at each size.
type scalingShape struct {
	family string
	params func(n int) string // beside n itself; may be nil
}

func fixedParams(params string) func(int) string { return func(int) string { return params } }

// randomShapes lists the random families that are timed. The first of an
// application is the one whose phases are plotted.
var randomShapes = []scalingShape{
	{"polymatroid-random", nil},
	{"knapsack-uncorrelated", nil},
	{"cover-sparse", fixedParams("delta=8")},
	{"intersection-random", fixedParams("p=3")},
	{"flow-random", fixedParams("k=2")},
	{"precedence-layered", fixedParams("w=16")},
	{"steiner-grid", func(n int) string { return fmt.Sprintf("terminals=%d", n/200) }},
	{"steiner-random", fixedParams("forest=1")},
	{"multicut-deep", nil},
	{"program-random", nil},
}

func plan(c study.Config) ([]study.Task[[]scalingRow], error) {
	sizes := []int{1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000}
	if c.Quick {
		sizes = []int{1_000, 10_000}
	}
	shapes := slices.Clone(randomShapes)
	for _, f := range generators.Families() {
		if f.Origin == generators.Stress {
			shapes = append(shapes, scalingShape{family: f.Name})
		}
	}
	var tasks []study.Task[[]scalingRow]
	for _, shape := range shapes {
		family, err := generators.Lookup(shape.family)
		if err != nil {
			return nil, err
		}
		var points []scalingRow
		for _, n := range sizes {
			params := fmt.Sprintf("n=%d", n)
			if shape.params != nil {
				params += " " + shape.params(n)
			}
			if params, err = family.Canonical(params); err != nil {
				return nil, err
			}
			points = append(points, scalingRow{Application: family.Application, Family: family.Name, Params: params, Seed: c.Seed})
		}
		tasks = append(tasks, study.Task[[]scalingRow]{
			ID:      family.Name,
			Command: fmt.Sprintf("bench gen %s %s -seed %d", family.Name, points[0].Params, c.Seed),
			Run:     func(ctx context.Context) ([]scalingRow, error) { return timeShape(ctx, points, c) },
		})
	}
	return tasks, nil
}

// timeShape times the points in turn, up to the first that does not finish.
func timeShape(ctx context.Context, points []scalingRow, c study.Config) ([]scalingRow, error) {
	rows := slices.Clone(points)
	for i := range rows {
		if i > 0 && rows[i-1].Status != pointDone {
			rows[i].Status, rows[i].Note = pointSkipped, "a smaller size did not finish"
			continue
		}
		err := timePoint(ctx, &rows[i], c, i == 0 || rows[i-1].Note == "")
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case errors.Is(err, context.DeadlineExceeded):
			rows[i].Note = table.Text(fmt.Sprintf("stopped after %v, in the phase %q", c.Timeout, rows[i].unfinished()))
			if rows[i].Status != pointDone { // a slow baseline does not void the point
				rows[i].Status = pointTimedOut
			}
		case err != nil:
			rows[i].Status, rows[i].Note = pointFailed, table.Text(err.Error())
		}
	}
	return rows, nil
}

// scalingPhase is a timed column.
type scalingPhase struct {
	name    string
	seconds func(scalingRow) table.Num
}

var timedPhases = []scalingPhase{
	{"read", func(r scalingRow) table.Num { return r.Read }},
	{"greedy", func(r scalingRow) table.Num { return r.Greedy }},
	{"clean-up", func(r scalingRow) table.Num { return r.Cleanup }},
	{"check", func(r scalingRow) table.Num { return r.Check }},
	{"baseline", func(r scalingRow) table.Num { return r.BaselineRun }},
}

func totalSeconds(r scalingRow) table.Num { return r.Total }

// unfinished names the first phase that has no time.
func (r scalingRow) unfinished() string {
	if _, written := r.FileBytes.Get(); !written {
		return "generate"
	}
	for _, phase := range timedPhases {
		if _, ok := phase.seconds(r).Get(); !ok {
			return phase.name
		}
	}
	return "exit"
}

// powerLaw is the fit y = factor·n^exponent over the sizes from low to high.
type powerLaw struct{ factor, exponent, low, high float64 }

// fitPowerLaw fits a column by least squares on logarithms. It uses the last two
// decades of sizes, since fixed costs flatten the curve before them, and needs
// two distinct sizes.
func fitPowerLaw(rows []scalingRow, column func(scalingRow) table.Num) (powerLaw, bool) {
	const span = 120 // two decades, and room for a family that only approximates n
	var xs, ys []float64
	for _, r := range slices.Backward(rows) {
		n, y := table.OrNaN(r.N), table.OrNaN(column(r))
		if n > 0 && y > 0 && (len(xs) == 0 || math.Log(n*span) >= xs[0]) {
			xs, ys = append(xs, math.Log(n)), append(ys, math.Log(y))
		}
	}
	if len(xs) < 2 || xs[0] == xs[len(xs)-1] {
		return powerLaw{}, false
	}
	intercept, slope := stat.LinearRegression(xs, ys, nil, false)
	return powerLaw{math.Exp(intercept), slope, math.Exp(xs[len(xs)-1]), math.Exp(xs[0])}, true
}

// largestDone returns the last point of a shape that finished.
func largestDone(shape []scalingRow) (scalingRow, bool) {
	for _, r := range slices.Backward(shape) {
		if r.Status == pointDone {
			return r, true
		}
	}
	return scalingRow{}, false
}

func collect(_ study.Config, shapes [][]scalingRow, out *study.Output) error {
	slices.SortStableFunc(shapes, func(a, b []scalingRow) int {
		return cmp.Compare(show.ApplicationIndex(a[0].Application), show.ApplicationIndex(b[0].Application))
	})
	fmt.Fprint(out, "Seconds and peak memory at the largest size that finished; the exponent is that of the total time.\n\n")
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "family\tn\tread\tgreedy\tclean-up\tcheck\tbaseline\ttotal\tMB\texponent")
	var notes strings.Builder
	for _, shape := range shapes {
		r, _ := largestDone(shape)
		fmt.Fprintf(w, "%s\t%s", shape[0].Family, show.Fixed(r.N, 0))
		for _, phase := range timedPhases {
			fmt.Fprintf(w, "\t%s", show.Fixed(phase.seconds(r), 4))
		}
		var exponent table.Num
		if law, ok := fitPowerLaw(shape, totalSeconds); ok {
			exponent = table.OfFloat(law.exponent)
		}
		fmt.Fprintf(w, "\t%s\t%s\t%s\n", show.Fixed(r.Total, 4), show.Fixed(r.PeakMB, 0), show.Fixed(exponent, 2))
		for i, r := range shape {
			if r.Status == pointFailed {
				out.Failf("%s %s: %s", r.Family, r.Params, r.Note)
			} else if r.Status == pointTimedOut || r.Note != "" && (i == 0 || shape[i-1].Note == "") {
				fmt.Fprintf(&notes, "\n%s %s: %s", r.Family, r.Params, r.Note)
			}
		}
	}
	if err := w.Flush(); err != nil {
		return err
	}
	fmt.Fprintln(out, notes.String())
	return study.WriteCSV(out, "scaling.csv", slices.Concat(shapes...))
}
