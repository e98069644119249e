package experiments

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"pdcover/experiments/internal/report"
	"pdcover/experiments/internal/runner"
	"pdcover/internal/table"
)

const reportPath = resultsDir + "report.html"

// Report merges the shards and results in dirs into c.Out, draws the plots of
// all the results there, and writes results/report.html. Shards, in any order,
// give the bytes of a single run; missing or foreign ones are an error. Of c it
// uses Out, Jobs, Stdout and Stderr.
func Report(ctx context.Context, c Config, dirs ...string) error {
	return mergeAndReport(ctx, studies(), c, dirs)
}

func mergeAndReport(ctx context.Context, known []anyStudy, c Config, dirs []string) error {
	c, err := c.checked()
	if err != nil {
		return err
	}
	failed := merge(ctx, known, c, dirs)
	if failed != nil && !errors.Is(failed, ErrFailed) {
		return failed
	}
	return errors.Join(failed, writeReport(ctx, known, c, true))
}

// writeReport reports on those of the studies that have results in c.Out.
func writeReport(ctx context.Context, known []anyStudy, c Config, savePlots bool) error {
	results := os.DirFS(c.path(resultsDir))
	known = slices.DeleteFunc(slices.Clone(known), func(s anyStudy) bool {
		_, err := fs.Stat(results, s.name+".csv")
		return err != nil
	})
	if len(known) == 0 {
		return fmt.Errorf("%s holds no results; run a study first, as in bench -exp tightness, or name the folders to merge", c.Out)
	}
	unlock, err := runner.Lock(ctx, c.Out, outputLock, c.Stderr)
	if err != nil {
		return err
	}
	defer unlock()

	var sections []report.Section
	var files []file
	for _, s := range known {
		sec, plots, err := reportSection(ctx, s, results, c.Jobs)
		if err != nil {
			return fmt.Errorf("%s: %w", c.path(resultsDir), err)
		}
		sections = append(sections, sec)
		if savePlots {
			files = append(files, plots...)
		}
	}
	page, err := report.HTML(sections)
	if err != nil {
		return err
	}
	if err := replaceFiles(c, append(files, file{reportPath, page})); err != nil {
		return err
	}
	fmt.Fprintf(c.Stderr, "report: wrote %s\n", c.path(reportPath))
	return nil
}

func reportSection(ctx context.Context, s anyStudy, results fs.FS, jobs int) (report.Section, []file, error) {
	out := report.Section{ID: s.name, Title: s.title, Command: "bench -exp " + s.name}
	sec, err := s.presentSafely(results)
	if err != nil {
		return out, nil, fmt.Errorf("%s: %w", s.name, err)
	}
	out.Findings = sec.findings
	if len(sec.tables) == 0 {
		sec.tables = []listing{{path: s.name + ".csv", caption: "All results"}}
	}

	switch m, err := runner.ReadManifest(results, s.name); {
	case errors.Is(err, fs.ErrNotExist):
		out.Origin = "These results have no manifest, so their flags, version and hardware are not known."
	case err != nil:
		return out, nil, err
	default:
		out.Command = m.Command
		out.Origin = fmt.Sprintf("%s with engine %s; pdcover %s, %s; %s.", counted(m.Tasks, "task"), m.Engine, m.Version, m.Go, m.Hardware)
		if m.Failures > 0 {
			out.Warning = fmt.Sprintf("This study had %s, listed in its first table.", counted(m.Failures, "failure"))
			sec.tables = slices.Insert(sec.tables, 0, listing{path: failuresName(s.name), caption: "Failures"})
		}
	}

	plots, err := drawFigures(ctx, sec.figures, jobs)
	if err != nil {
		return out, nil, err
	}
	for i, f := range sec.figures {
		// The page holds each figure in whichever format is the smallest.
		shown := report.Figure{Name: plotsDir + f.name, Caption: f.caption}
		for k, format := range plotFormats {
			if data := plots[i*len(plotFormats)+k].data; k == 0 || len(data) < len(shown.Image) {
				shown.Image, shown.MediaType = data, format.mediaType
			}
		}
		out.Figures = append(out.Figures, shown)
	}
	for _, l := range sec.tables {
		t, err := l.read(results)
		if err != nil {
			return out, nil, fmt.Errorf("%s: %w", l.path, err)
		}
		out.Tables = append(out.Tables, t)
	}
	return out, plots, nil
}

func (l listing) read(results fs.FS) (report.Table, error) {
	t := report.Table{Name: resultsDir + l.path, Caption: l.caption}
	data, err := fs.ReadFile(results, l.path)
	if err != nil {
		return t, err
	}
	if t.Header, t.Rows, err = table.Cells(data); err != nil || l.columns == nil {
		return t, err
	}
	picked := make([]int, len(l.columns))
	for k, name := range l.columns {
		if picked[k] = slices.Index(t.Header, name); picked[k] < 0 {
			return t, fmt.Errorf("it has no column %q", name)
		}
	}
	for i, row := range t.Rows {
		t.Rows[i] = make([]string, len(picked))
		for k, column := range picked {
			t.Rows[i][k] = row[column]
		}
	}
	t.Header = l.columns
	return t, nil
}
