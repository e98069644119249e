// Package files runs a folder of instance files against their published values.
package files

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"pdcover/experiments/internal/study"
	"pdcover/instance"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
)

// Study runs a folder of instance files against their published values.
var Study = study.Study[[]fileRecord]{
	Name:    "files",
	Title:   "Benchmark files",
	Plan:    plan,
	Collect: collect,
	Present: present,
}

// optimaFile is the table of published values, at the top of the folder.
const optimaFile = "optima.csv"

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
}

// The statuses of a file's row.
const (
	fileSolved     = "ok"
	fileUnreadable = "unreadable"
	fileFailed     = "failed"   // no solution, or a check of the run failed
	fileMismatch   = "mismatch" // the published value contradicts the run
)

// A dataFolder is the folder of the study, with its table.
type dataFolder struct {
	root   string // absolute
	optima *instance.Optima
}

func (d dataFolder) path(name string) string { return filepath.Join(d.root, filepath.FromSlash(name)) }

func plan(c study.Config) ([]study.Task[[]fileRecord], error) {
	if c.Data == "" {
		return nil, study.SkipError("it needs -data DIR, a folder of instance files")
	}
	root, err := filepath.Abs(c.Data)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(root); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("-data %s is not a folder that can be opened", c.Data)
	}
	d := dataFolder{root: root}
	if _, err := os.Lstat(d.path(optimaFile)); err == nil {
		if d.optima, err = instance.ReadOptima(filepath.Join(c.Data, optimaFile)); err != nil {
			return nil, err
		}
	}
	names := d.list(c.Out)
	for _, row := range d.optima.Unmatched(names) {
		fmt.Fprintf(c.Stderr, "warning: %s: the row for %q matches no file, and is not used\n", filepath.Join(c.Data, optimaFile), row)
	}
	var tasks []study.Task[[]fileRecord]
	for _, name := range names {
		inputs := []string{d.path(name), d.path(optimaFile), d.path(strings.TrimSuffix(name, path.Ext(name)) + ".prec")}
		tasks = append(tasks, study.Task[[]fileRecord]{
			ID: name, Command: "bench solve " + path.Join("DATA", name),
			Inputs: slices.DeleteFunc(inputs, func(file string) bool { return !regularFile(file) }),
			Run:    func(ctx context.Context) ([]fileRecord, error) { return d.measureFile(ctx, name) },
			Failed: func(cause string) []fileRecord { return []fileRecord{d.unsolved(name, name, fileFailed, cause)} },
		})
	}
	if len(tasks) == 0 {
		return nil, fmt.Errorf("-data %s holds no files", c.Data)
	}
	return tasks, nil
}

func regularFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// list returns the files below the folder in lexical order, and any folder that
// cannot be listed. It passes over hidden names and the study's own output.
func (d dataFolder) list(out string) []string {
	out, _ = filepath.Abs(out) // if that fails, nothing is passed over
	var names []string
	_ = fs.WalkDir(os.DirFS(d.root), ".", func(name string, entry fs.DirEntry, err error) error {
		full := d.path(name)
		ignored := name != "." && strings.HasPrefix(path.Base(name), ".") ||
			full == filepath.Join(out, "results") || full == filepath.Join(out, "plots")
		switch {
		case ignored && entry.IsDir():
			return fs.SkipDir
		case !ignored && name != optimaFile && (err != nil || !entry.IsDir()):
			names = append(names, name)
		}
		return nil
	})
	return names
}

func (d dataFolder) measureFile(ctx context.Context, name string) ([]fileRecord, error) {
	if !regularFile(d.path(name)) { // opening a pipe could block for ever
		return []fileRecord{d.unsolved(name, name, fileUnreadable, name+": not a regular file, nor a folder that can be listed")}, nil
	}
	instances, err := instance.ReadFile(d.path(name), instance.Options{})
	if errors.Is(err, instance.ErrCompanion) {
		return nil, nil
	} else if err != nil {
		return []fileRecord{d.unsolved(name, name, fileUnreadable, err.Error())}, nil
	}
	var rows []fileRecord
	for _, in := range instances {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		title := name + strings.TrimPrefix(in.Name, d.path(name))
		row, err := d.measureInstance(ctx, name, title, in)
		if infeasible, ok := errors.AsType[*solver.InfeasibleError](err); ok {
			row = d.unsolved(name, title, fileFailed, infeasible.Numbered(in.Base))
		} else if err != nil {
			row = d.unsolved(name, title, fileFailed, err.Error())
		}
		row.Format, row.Problem = in.Format, in.Problem.Kind()
		rows = append(rows, row)
	}
	return rows, nil
}

// relative keeps the folder's own location out of a note.
func (d dataFolder) relative(note string) string {
	return strings.ReplaceAll(note, d.root+string(filepath.Separator), "")
}

// unsolved returns the row of a file without a result.
func (d dataFolder) unsolved(name, title, status, cause string) fileRecord {
	return fileRecord{Instance: table.Text(title), Status: status, Record: measure.Record{
		Family: table.Text(path.Dir(name)), Params: table.Text(path.Base(title)),
		LPStatus: lpbound.Skipped, OPTStatus: lpbound.Skipped, Note: table.Text(d.relative(cause)),
	}}
}

func (d dataFolder) measureInstance(ctx context.Context, name, title string, in instance.Instance) (fileRecord, error) {
	p := in.Problem
	m, err := measure.Measure(ctx, p, measure.Options{})
	if err != nil {
		return fileRecord{}, err
	}
	run := m.Solution.Run
	row := fileRecord{Instance: table.Text(title), Status: fileSolved}
	solutions := []struct {
		cell *table.Num
		x    []rat.Rat
	}{{&row.CostRaw, run.X}, {&row.CostCleanup, p.Cleanup(run)}, {&row.CostBaseline, nil}}
	notes := slices.Clone(in.Warnings)
	if b, ok := p.(solver.Baseliner); ok {
		if row.Baseline, solutions[2].x, err = b.Baseline(); err != nil {
			row.Baseline = ""
			notes = append(notes, "no baseline: "+err.Error())
		}
	}
	if row.Baseline == "" {
		solutions = solutions[:2]
	}
	best := m.Solution.Cost
	for _, s := range solutions {
		if err := p.Feasible(s.x); err != nil {
			return fileRecord{}, err
		}
		cost := p.Objective(s.x)
		*s.cell = table.Of(cost)
		best = rat.Min(best, cost)
	}
	m.OPT.Note = "no published value"
	if published, ok := d.optima.Lookup(name, in); ok {
		row.Published = table.Of(published.Value)
		if m.OPT, err = judgePublished(published, run.Dual, best); err != nil {
			row.Status = fileMismatch
			notes = append(notes, err.Error())
		}
	}
	row.Record = m.Record(path.Dir(name), path.Base(title), 0)
	for _, note := range notes {
		row.AddNote(d.relative(note))
	}
	return row, nil
}

// judgePublished checks dual ≤ optimum ≤ best, where best is the cheapest solution
// found, and returns what is then known of the optimum. A best-known value only
// bounds the optimum from above, so a solution may well beat it.
func judgePublished(p instance.Published, dual, best rat.Rat) (lpbound.Result, error) {
	rejected := lpbound.Result{Status: lpbound.Skipped, Note: "the published value is not used"}
	switch {
	case p.Value.Add(p.Tolerance).Less(dual):
		return rejected, fmt.Errorf("the published %s is below the lower bound %s", p.Value.Decimal(table.Digits), dual.RoundDown(table.Digits).Decimal(table.Digits))
	case !p.Optimal:
		return lpbound.Result{Status: lpbound.UpperBound, Value: rat.Min(p.Value, best), Note: "the best known solution"}, nil
	case best.Less(p.Value.Sub(p.Tolerance)):
		return rejected, fmt.Errorf("the published optimum %s is above a solution of cost %s", p.Value.Decimal(table.Digits), best.Decimal(table.Digits))
	}
	// A rounded value may lie just outside the interval that is proved.
	return lpbound.Result{Status: lpbound.Published, Value: rat.Min(rat.Max(p.Value, dual), best)}, nil
}
