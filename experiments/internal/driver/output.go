package driver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/kballard/go-shellquote"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/atomicfile"
	"pdcover/internal/table"
)

// The two folders in Config.Out.
const (
	resultsDir = "results/"
	plotsDir   = "plots/"
)

// outPath returns where a file of the output folder lies.
func outPath(c study.Config, name string) string {
	return filepath.Join(c.Out, filepath.FromSlash(name))
}

// isOutput reports whether a path, which may come from someone else's manifest,
// stays inside results/ or plots/.
func isOutput(name string) bool {
	return fs.ValidPath(name) && filepath.IsLocal(name) && !strings.Contains(name, `\`) &&
		(strings.HasPrefix(name, resultsDir) || strings.HasPrefix(name, plotsDir))
}

// A failure is a row of NAME.failures.csv: a task that failed, or a check of the
// whole study, which has no task.
type failure struct {
	Task    table.Text `csv:"task"`
	Cause   table.Text `csv:"cause"`
	Command table.Text `csv:"command"`
	file    string     // of a fault: the instance that Command ends in
}

func failuresName(studyName string) string { return studyName + ".failures.csv" }

// failedTasks lists the tasks that failed, and the faults that the others found.
func failedTasks(s study.Any, results []runner.Result) []failure {
	var failures []failure
	for _, r := range results {
		if r.Failure != "" {
			failures = append(failures, failure{Task: table.Text(r.ID), Cause: table.Text(r.Failure), Command: table.Text(r.Command)})
		} else if s.Faults != nil {
			for _, fault := range s.Faults(r.Value) {
				f := failure{Task: table.Text(r.ID), Cause: table.Text(fault.Cause), file: resultsDir + fault.File}
				if fault.Replay != "" {
					f.Command = table.Text(fault.Replay + " " + f.file)
				}
				failures = append(failures, f)
			}
		}
	}
	return failures
}

// failureError lists the first few failures; where names the file that has all.
func failureError(c study.Config, name string, failures []failure, where string) error {
	if len(failures) == 0 {
		return nil
	}
	const listed = 5
	var b strings.Builder
	for _, f := range failures[:min(len(failures), listed)] {
		b.WriteString("\n  ")
		if f.Task != "" {
			fmt.Fprintf(&b, "%s: ", f.Task)
		}
		b.WriteString(string(f.Cause))
		switch replay, _ := strings.CutSuffix(string(f.Command), f.file); {
		case f.file == "" && replay != "":
			fmt.Fprintf(&b, "\n    to rebuild it: %s", replay)
		case replay != "":
			fmt.Fprintf(&b, "\n    to replay it: %s%s", replay, shellquote.Join(outPath(c, f.file)))
		case f.file != "":
			fmt.Fprintf(&b, "\n    the instance is %s", outPath(c, f.file))
		}
	}
	return fmt.Errorf("%s: %w: %s, recorded in %s%s", name, ErrFailed, show.Counted(len(failures), "failure"), where, &b)
}

// saveShard writes the file that Report merges.
func saveShard(ctx context.Context, s study.Any, c study.Config, name string, shard runner.Shard) error {
	data, err := shard.Marshal()
	if err != nil {
		return err
	}
	path := resultsDir + name + runner.ShardSuffix
	if err := publish(ctx, c, "", []study.File{{Path: path, Data: data}}); err != nil {
		return err
	}
	fmt.Fprintf(c.Stderr, "%s: wrote %s; bench report merges the shards\n", name, outPath(c, path))
	return failureError(c, name, failedTasks(s, shard.Results), outPath(c, path))
}

// conclude turns the results of a whole study into its files, plots and table.
// A single run and a merge of shards both end here, so they give the same bytes.
func conclude(ctx context.Context, s study.Any, c study.Config, whole runner.Shard) error {
	out, err := runner.Await(ctx, func() (collected, error) { return collect(s, c, whole) })
	if err != nil {
		return fmt.Errorf("%s: %w", s.Name, err)
	}
	// Results that cannot be plotted are still worth having.
	sec, plotErr := present(ctx, s, out.results())
	var plots []study.File
	if plotErr == nil {
		plots, plotErr = drawFigures(ctx, sec.Figures, c.Jobs)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	files := append(out.files(), plots...)

	m := whole.Manifest
	m.Failures = len(out.failures)
	for _, f := range files {
		m.Files = append(m.Files, f.Path)
	}
	data, err := m.Marshal()
	if err != nil {
		return err
	}
	files = append(files, study.File{Path: resultsDir + runner.ManifestName(s.Name), Data: data})
	if err := publish(ctx, c, s.Name, files); err != nil {
		return fmt.Errorf("%s: %w; the earlier results are whole, and the same command goes on from here", s.Name, err)
	}
	if _, err := c.Stdout.Write(out.Text); err != nil {
		return err
	}
	fmt.Fprintf(c.Stderr, "%s: wrote %s and %s in %s\n", s.Name,
		outPath(c, resultsDir+s.Name+".csv"), show.Counted(len(plots)/len(plotFormats), "plot"), outPath(c, plotsDir))
	if plotErr == nil && s.Joint != nil {
		plotErr = redrawJoint(ctx, s.Joint, c)
	}
	if plotErr != nil {
		plotErr = fmt.Errorf("%s: plots: %w", s.Name, plotErr)
	}
	return errors.Join(failureError(c, s.Name, out.failures, outPath(c, resultsDir+failuresName(s.Name))), plotErr)
}

// collected is what a study made of its results.
type collected struct {
	study.Output
	failures []failure // of tasks and of checks
}

func collect(s study.Any, c study.Config, whole runner.Shard) (collected, error) {
	var set settings
	if err := json.Unmarshal(whole.Settings, &set); err != nil {
		return collected{}, err
	}
	var values []json.RawMessage
	for _, r := range whole.Results {
		if r.Value != nil {
			values = append(values, r.Value)
		}
	}
	out := collected{failures: failedTasks(s, whole.Results)}
	known := study.Config{Seed: set.Seed, Quick: set.Quick, Family: set.Family, Set: set.Set, Repeats: set.Repeats, Jobs: c.Jobs}
	if err := s.Collect(known, values, &out.Output); err != nil {
		return collected{}, errors.Join(err, failureError(c, s.Name, out.failures, "no file"))
	}
	for _, cause := range out.Failures {
		out.failures = append(out.failures, failure{Cause: table.Text(cause)})
	}
	if len(out.failures) == 0 {
		return out, nil
	}
	err := study.WriteCSV(&out.Output, failuresName(s.Name), out.failures)
	return out, err
}

// files returns the files by their paths in the output folder.
func (out collected) files() []study.File {
	files := slices.Clone(out.Files)
	for i := range files {
		files[i].Path = resultsDir + files[i].Path
	}
	return files
}

// results stands for the folder results/ before the files are on disk.
func (out collected) results() fs.FS {
	results := fstest.MapFS{}
	for _, f := range out.Files {
		results[f.Path] = &fstest.MapFile{Data: f.Data}
	}
	return results
}

// present survives a panic over CSVs that someone has edited.
func present(ctx context.Context, s study.Any, results fs.FS) (study.Section, error) {
	return runner.Await(ctx, func() (study.Section, error) { return s.Present(results) })
}

var plotFormats = [...]struct {
	suffix    string
	mediaType string // "" for a format that a page cannot show as an image
	render    func(chart.Figure) ([]byte, error)
}{
	{".png", "image/png", chart.Figure.PNG},
	{".svg", "image/svg+xml", chart.Figure.SVG},
	{".pdf", "", chart.Figure.PDF},
}

// drawFigures returns each figure's files, in the order of plotFormats.
func drawFigures(ctx context.Context, figures []study.Figure, jobs int) ([]study.File, error) {
	files := make([]study.File, len(figures)*len(plotFormats))
	err := runner.Each(ctx, len(files), jobs, func(ctx context.Context, i int) (err error) {
		f, format := figures[i/len(plotFormats)], plotFormats[i%len(plotFormats)]
		files[i].Path = plotsDir + f.Name + format.suffix
		files[i].Data, err = runner.Await(ctx, func() ([]byte, error) { return format.render(f.Chart) })
		if err != nil {
			return fmt.Errorf("%s: %w", files[i].Path, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return files, nil
}

// outputLock is held by whoever changes results/ or plots/.
const outputLock = "output"

// publish writes the files into the output folder: all of them or, if the disk
// is full, none. If they are the named study's, it then removes those of its
// earlier files that it no longer has.
func publish(ctx context.Context, c study.Config, studyName string, files []study.File) error {
	unlock, err := runner.Lock(ctx, c.Out, outputLock, c.Stderr)
	if err != nil {
		return err
	}
	defer unlock()
	var earlier runner.Manifest
	if studyName != "" {
		earlier, _ = runner.ReadManifest(os.DirFS(outPath(c, resultsDir)), studyName) // without one, nothing is known to be ours
	}
	if err := replaceFiles(c, files); err != nil {
		return err
	}
	for _, name := range earlier.Files {
		if !slices.ContainsFunc(files, func(f study.File) bool { return f.Path == name }) {
			if err := removeStale(c, studyName, name); err != nil {
				return err
			}
		}
	}
	return nil
}

// replaceFiles needs outputLock.
func replaceFiles(c study.Config, files []study.File) error {
	if err := refuseForeign(c, files...); err != nil {
		return err
	}
	atomicfile.Sweep(outPath(c, resultsDir))
	atomicfile.Sweep(outPath(c, plotsDir))
	var batch atomicfile.Batch
	defer batch.Discard()
	for _, f := range files {
		if !isOutput(f.Path) {
			return fmt.Errorf("%q is not a path inside %s or %s", f.Path, resultsDir, plotsDir)
		}
		if err := batch.Add(outPath(c, f.Path), f.Data); err != nil {
			return err
		}
	}
	return batch.Commit()
}
