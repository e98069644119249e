// Package files measures folders of instance files, and checks their published values.
package files

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/causes"
	"pdcover/experiments/internal/datadir"
	"pdcover/experiments/internal/study"
	"pdcover/instance"
	"pdcover/internal/effort"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
)

// Study measures folders of instance files, and checks their published values.
var Study = study.Study[[]fileRecord]{
	Name:        "files",
	Title:       "Benchmark files",
	WorkLimited: true,
	Timeout:     study.WorkTimeout,
	Plan:        plan,
	Collect:     collect,
	Joint:       causes.Joint,
	Present:     present,
}

// The work for a file's LPs, and as much again for its optima.
const (
	standardWork = 5 * effort.PerSecond
	quickWork    = effort.PerSecond / 20
)

// fileRecord is a row of files.csv. Its Record is the paper's algorithm, so its
// cost includes the clean-up only for a product system. The family is the file's
// folder, and params names the instance.
type fileRecord struct {
	measure.Record
	Instance     table.Text `csv:"instance"` // the path below the folder, and #title in a file of many
	Format       string     `csv:"format"`
	Status       string     `csv:"status"`
	CostRaw      table.Num  `csv:"cost_raw"`
	CostCleanup  table.Num  `csv:"cost_cleanup"`
	Baseline     string     `csv:"baseline"`
	CostBaseline table.Num  `csv:"cost_baseline"`
	Published    table.Num  `csv:"published"`

	OPTFound table.Num `csv:"opt_found"` // our own best solution
	// Offset is a constant of the file's objective. Costs include it, and ratios do not.
	Offset table.Num `csv:"offset"`
	// For a file that maximises, these are cost and opt as values of its objective.
	Packed    table.Num `csv:"packed"`
	OPTPacked table.Num `csv:"opt_packed"`
}

// The statuses of a file's row.
const (
	fileSolved     = "ok"
	fileUnreadable = "unreadable"
	fileFailed     = "failed"   // no solution, or a check of the run failed
	fileMismatch   = "mismatch" // the published value contradicts the run
)

func plan(c study.Config) ([]study.Task[[]fileRecord], error) {
	if len(c.Folders()) == 0 {
		return nil, study.SkipError("it needs -data DIR, a folder of instance files")
	}
	files, err := datadir.List(c.Folders(), c.Out, c.Stderr)
	var tasks []study.Task[[]fileRecord]
	for _, f := range files {
		tasks = append(tasks, study.Task[[]fileRecord]{
			ID: f.Name, Command: "bench solve " + f.Path(), Inputs: f.Inputs(),
			Run:    func(ctx context.Context) ([]fileRecord, error) { return measureFile(ctx, c, f) },
			Failed: func(cause string) []fileRecord { return []fileRecord{unsolved(f, f.Name, fileFailed, cause)} },
		})
	}
	return tasks, err
}

// limits returns the options for one of a file's instances, which share its limit.
func limits(c study.Config, instances int) measure.Options {
	o := c.Limited(measure.Options{LP: true, OPT: true})
	share := func(limit int64) int64 { return max(limit/int64(instances), 1) }
	switch {
	case c.Quick:
		o.Bounds.Work = share(quickWork)
	case !c.TimeoutGiven:
		o.Bounds.Work = share(standardWork)
	}
	if c.TimeoutGiven {
		o.Timeout = time.Duration(share(int64(o.Timeout)))
	}
	return o
}

func measureFile(ctx context.Context, c study.Config, f datadir.File) ([]fileRecord, error) {
	instances, err := f.Read()
	if err != nil {
		return []fileRecord{unsolved(f, f.Name, fileUnreadable, err.Error())}, nil
	}
	var rows []fileRecord
	for _, in := range instances {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		row, err := measureInstance(ctx, f, in, limits(c, len(instances)))
		if infeasible, ok := errors.AsType[*solver.InfeasibleError](err); ok {
			row = unsolved(f, in.Name, fileFailed, in.Infeasible(infeasible))
		} else if err != nil {
			row = unsolved(f, in.Name, fileFailed, err.Error())
		}
		row.Format, row.Problem = in.Format, in.Problem.Kind()
		rows = append(rows, row)
	}
	return rows, nil
}

// unsolved returns the row of an instance without a result.
func unsolved(f datadir.File, name, status, cause string) fileRecord {
	return fileRecord{Instance: table.Text(name), Status: status, Record: measure.Record{
		Family: table.Text(path.Dir(f.Name)), Params: table.Text(path.Base(name)),
		LPStatus: lpbound.Skipped, OPTStatus: lpbound.Skipped, Note: table.Text(cause),
	}}
}

func measureInstance(ctx context.Context, f datadir.File, in instance.Instance, o measure.Options) (fileRecord, error) {
	p := in.Problem
	m, err := measure.Measure(ctx, p, o)
	if err != nil {
		return fileRecord{}, err
	}
	raw, cleaned := m.Solution.Run.X, p.Cleanup(m.Solution.Run)
	if err := errors.Join(p.Feasible(raw), p.Feasible(cleaned)); err != nil {
		return fileRecord{}, err
	}
	row := fileRecord{Instance: table.Text(in.Name), Status: fileSolved, CostRaw: table.Of(p.Objective(raw)), CostCleanup: table.Of(p.Objective(cleaned))}
	notes := slices.Clone(in.Warnings)
	if baseline, label := study.Baseline(p); baseline != nil {
		trials, err := m.Try(ctx, 0, baseline) // its answer may improve m.OPT
		if err == nil {
			err = trials[0].Fault()
		}
		if err != nil {
			return fileRecord{}, err
		}
		if outcome := trials[0].Outcome; outcome.Status == algorithm.OK {
			row.Baseline, row.CostBaseline = label, table.Of(outcome.Cost)
		} else {
			notes = append(notes, "no baseline: "+outcome.Note)
		}
	}
	row.OPTFound = table.Of(m.OPT.Value)
	if published, ok := f.Published(in); ok {
		row.Published = table.Of(published.Value)
		if m.OPT, err = withPublished(m.OPT, published, in); err != nil {
			row.Status = fileMismatch
			notes = append(notes, err.Error()+", and is not used")
		}
	}
	row.Record = m.Record(path.Dir(f.Name), path.Base(in.Name), 0)
	for _, note := range notes {
		row.AddNote(note)
	}
	row.restate(in, m.OPT)
	return row, nil
}

// withPublished checks a published value against our own bracket, and returns what is
// then known of the optimum. The bound stays our own. A best-known value only bounds the
// optimum from above, so a solution may well beat it.
func withPublished(own lpbound.Result, p instance.Published, in instance.Instance) (lpbound.Result, error) {
	shown := func(cost rat.Rat) string { return in.Value(cost).Decimal(table.Digits) }
	switch {
	case p.Value.Add(p.Tolerance).Less(own.Bound):
		return own, fmt.Errorf("the published %s is better than the proved bound %s allows", shown(p.Value), shown(own.Bound))
	case p.Optimal && own.Value.Less(p.Value.Sub(p.Tolerance)):
		return own, fmt.Errorf("the published optimum %s is worse than a solution of value %s", shown(p.Value), shown(own.Value))
	}
	known := own
	known.Value = rat.Min(rat.Max(p.Value, own.Bound), own.Value) // a rounded value may lie just outside
	if p.Optimal {
		known.Status = lpbound.Published
	} else if own.Status != lpbound.Optimal {
		known.Note = "the best known solution; " + own.Note
	}
	return known, nil
}

// restate puts the row in the terms of its file, as bench solve does.
func (r *fileRecord) restate(in instance.Instance, opt lpbound.Result) {
	value := func(cost table.Num) table.Num { return cost.Apply(in.Value) }
	switch {
	case in.Maximize:
		r.Packed, r.OPTPacked = value(r.Cost), value(r.OPT)
	case !in.Offset.IsZero():
		r.Offset = table.Of(in.Offset)
		for _, cell := range []*table.Num{&r.Cost, &r.Dual, &r.LP, &r.OPT, &r.OPTBound, &r.OPTFound, &r.CostRaw, &r.CostCleanup, &r.CostBaseline, &r.Published} {
			*cell = value(*cell)
		}
		if opt.Bound.Less(opt.Value) {
			r.OPTBound = r.OPTBound.Down()
		}
	}
}
