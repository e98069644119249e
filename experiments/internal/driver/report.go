package driver

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"pdcover/experiments/internal/report"
	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

const reportPath = resultsDir + "report.html"

// Report merges what dirs hold of the known studies into c.Out, and reports on it.
func Report(ctx context.Context, known []study.Any, c study.Config, dirs []string) error {
	c, err := checked(c)
	if err != nil {
		return err
	}
	if err := refuseForeign(c, study.File{Path: reportPath}); err != nil {
		return err
	}
	failed := merge(ctx, known, c, dirs)
	if failed != nil && !errors.Is(failed, ErrFailed) {
		return failed
	}
	return errors.Join(failed, writeReport(ctx, known, c, true))
}

// writeReport reports on those of the studies that have results in c.Out.
func writeReport(ctx context.Context, known []study.Any, c study.Config, savePlots bool) error {
	results := os.DirFS(outPath(c, resultsDir))
	known = slices.DeleteFunc(slices.Clone(known), func(s study.Any) bool {
		_, err := fs.Stat(results, s.Name+".csv")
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
	var files []study.File
	for i, s := range known {
		sec, plots, err := reportSection(ctx, s, results, c.Jobs)
		if err != nil {
			return fmt.Errorf("%s: %w", outPath(c, resultsDir), err)
		}
		sections = append(sections, sec)
		if s.Joint != nil && !slices.ContainsFunc(known[i+1:], func(later study.Any) bool { return later.Joint == s.Joint }) {
			joint, more, err := jointSection(ctx, s.Joint, results, c.Jobs)
			if err != nil {
				return fmt.Errorf("%s: %w", outPath(c, resultsDir), err)
			}
			if len(more) > 0 {
				sections = append(sections, joint)
				plots = append(plots, more...)
			}
		}
		if savePlots {
			files = append(files, plots...)
		}
	}
	page, err := runner.Await(ctx, func() ([]byte, error) { return report.HTML(sections) })
	if err != nil {
		return err
	}
	if err := replaceFiles(c, append(files, study.File{Path: reportPath, Data: page})); err != nil {
		return err
	}
	fmt.Fprintf(c.Stderr, "report: wrote %s\n", outPath(c, reportPath))
	return nil
}

func reportSection(ctx context.Context, s study.Any, results fs.FS, jobs int) (report.Section, []study.File, error) {
	out := report.Section{ID: s.Name, Title: s.Title, Command: "bench -exp " + s.Name}
	sec, err := present(ctx, s, results)
	if err != nil {
		return out, nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	out.Findings = sec.Findings
	if len(sec.Tables) == 0 {
		sec.Tables = []study.Listing{{Path: s.Name + ".csv", Caption: "All results"}}
	}

	switch m, err := runner.ReadManifest(results, s.Name); {
	case errors.Is(err, fs.ErrNotExist):
		out.Origin = "These results have no manifest, so their flags, version and hardware are not known."
	case err != nil:
		return out, nil, err
	default:
		out.Command = m.Command
		out.Origin = fmt.Sprintf("%s with engine %s; pdcover %s, %s; %s.", show.Counted(m.Tasks, "task"), m.Engine, m.Version, m.Go, m.Hardware)
		if m.Failures > 0 {
			out.Warning = fmt.Sprintf("This study had %s, listed in its first table.", show.Counted(m.Failures, "failure"))
			sec.Tables = slices.Insert(sec.Tables, 0, study.Listing{Path: failuresName(s.Name), Caption: "Failures"})
		}
	}

	var plots []study.File
	if out.Figures, plots, err = reportFigures(ctx, sec.Figures, jobs); err != nil {
		return out, nil, err
	}
	for _, l := range sec.Tables {
		t, err := readListing(l, results)
		if err != nil {
			return out, nil, fmt.Errorf("%s: %w", l.Path, err)
		}
		out.Tables = append(out.Tables, t)
	}
	return out, plots, nil
}

// reportFigures returns the figures as the page holds them, and as files.
func reportFigures(ctx context.Context, figures []study.Figure, jobs int) ([]report.Figure, []study.File, error) {
	plots, err := drawFigures(ctx, figures, jobs)
	if err != nil {
		return nil, nil, err
	}
	var images []report.Figure
	for i, f := range figures {
		// The page holds each figure in whichever format is the smallest.
		shown := report.Figure{Name: plotsDir + f.Name, Caption: f.Caption}
		for k, format := range plotFormats {
			if data := plots[i*len(plotFormats)+k].Data; k == 0 || format.mediaType != "" && len(data) < len(shown.Image) {
				shown.Image, shown.MediaType = data, format.mediaType
			}
		}
		images = append(images, shown)
	}
	return images, plots, nil
}

func readListing(l study.Listing, results fs.FS) (report.Table, error) {
	t := report.Table{Name: resultsDir + l.Path, Caption: l.Caption}
	data, err := fs.ReadFile(results, l.Path)
	if err != nil {
		return t, err
	}
	if t.Header, t.Rows, err = table.Cells(data); err != nil || l.Columns == nil {
		return t, err
	}
	for i, row := range t.Rows {
		t.Rows[i] = make([]string, len(l.Columns))
		for k, name := range l.Columns {
			if column := slices.Index(t.Header, name); column >= 0 { // an earlier version may lack it
				t.Rows[i][k] = row[column]
			}
		}
	}
	t.Header = l.Columns
	return t, nil
}
