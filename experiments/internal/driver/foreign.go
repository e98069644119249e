package driver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/report"
	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

// The output folder may hold a user's own files, under any name. So a file is
// replaced or removed only if its contents show that it is of the kind that bench
// writes there. A manifest is no proof: the file may have been overwritten since.

const (
	// headBytes hold a CSV's header, a PNG's palette or the report's title.
	headBytes = 4096
	// Versions of a file share its first columns, or the first bytes of its text.
	sharedColumns = 5
	sharedBytes   = 24
)

// formatKey finds the name, without the version, of an instance's or a manifest's format.
var formatKey = regexp.MustCompile(`"format":\s*"pdcover[a-z-]*/`)

// sameKind reports whether a file that starts with head is of the kind of f. Only a
// CSV or plain text needs f.Data.
func sameKind(head []byte, f study.File) bool {
	format := string(formatKey.Find(head))
	switch ext := path.Ext(f.Path); {
	case ext == ".png":
		return chart.IsPNG(head)
	case ext == ".svg":
		return chart.IsSVG(head)
	case ext == ".pdf":
		return chart.IsPDF(head)
	case ext == ".html":
		return report.IsPage(head)
	case ext == runner.ShardSuffix:
		return strings.HasSuffix(format, "pdcover-shard/")
	case strings.HasSuffix(f.Path, runner.ManifestName("")):
		return strings.HasSuffix(format, "pdcover-manifest/")
	case ext == ".json":
		return strings.HasSuffix(format, "pdcover/")
	case ext == ".csv":
		columns := firstColumns(f.Data)
		return columns != nil && slices.Equal(firstColumns(head), columns)
	}
	return len(f.Data) > 0 && bytes.HasPrefix(head, f.Data[:min(len(f.Data), sharedBytes)])
}

func firstColumns(data []byte) []string {
	line, _, _ := bytes.Cut(data, []byte("\n"))
	header, _, _ := table.Cells(line) // what is no CSV has no columns
	return header[:min(len(header), sharedColumns)]
}

// refuseForeign names each of the files whose place is taken by one of another kind.
func refuseForeign(c study.Config, files ...study.File) error {
	var problems []error
	for _, f := range files {
		name := outPath(c, f.Path)
		info, err := os.Stat(name)
		if err != nil || info.Mode().IsRegular() && info.Size() == 0 {
			continue // there is nothing to lose
		}
		var head []byte
		if info.Mode().IsRegular() { // opening a pipe could block for ever
			head, err = readHead(name)
		}
		if err == nil && !sameKind(head, f) {
			err = fmt.Errorf("%s is not the kind of file that bench writes there, and is left as it is; move it, or choose another -out", name)
		}
		problems = append(problems, err)
	}
	return errors.Join(problems...)
}

func readHead(name string) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, headBytes))
}

// removeStale removes a file that the study's earlier manifest lists, unless it has
// become someone else's.
func removeStale(c study.Config, studyName, name string) error {
	f := study.File{Path: name}
	if name == resultsDir+failuresName(studyName) {
		f.Data, _ = table.Marshal([]failure{}) // the header
	}
	_, below, _ := strings.Cut(name, "/")
	if !isOutput(name) || !strings.HasPrefix(below, studyName) || refuseForeign(c, f) != nil {
		return nil
	}
	if err := os.Remove(outPath(c, name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// foreseeFiles lists, before a study runs, most of the files that it will write: those
// that it would write if its tasks all failed. The rest are checked when they are written.
func foreseeFiles(ctx context.Context, j *job) []study.File {
	s, tasks := j.study, j.tasks
	const mostTasks = 500 // spread over the plan, they meet each family
	dry := runner.Shard{Settings: j.shard.Settings}
	for i := 0; i < len(tasks); i += 1 + len(tasks)/mostTasks {
		if failed := tasks[i].Failed; failed != nil {
			dry.Results = append(dry.Results, runner.Result{Value: failed("")})
		}
	}
	files := []study.File{{Path: resultsDir + runner.ManifestName(s.Name)}}
	out, err := runner.Await(ctx, func() (collected, error) { return collect(s, study.Config{}, dry) })
	if err != nil {
		return files
	}
	sec, _ := present(ctx, s, out.results()) // without figures, the tables are still known
	if s.Joint != nil {
		sec.Figures = append(sec.Figures, study.Figure{Name: s.Joint.Name})
	}
	for _, f := range sec.Figures {
		for _, format := range plotFormats {
			files = append(files, study.File{Path: plotsDir + f.Name + format.suffix})
		}
	}
	return append(files, slices.DeleteFunc(out.files(), func(f study.File) bool { return f.Path == resultsDir+failuresName(s.Name) })...)
}
