// Package study is the contract between a study and the driver that runs it. To
// add a study, give a package of its own a [Study], and list it in package experiments.
package study

import (
	"context"
	"fmt"
	"io/fs"
	"time"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/runner"
	"pdcover/internal/table"
)

// A Study has three steps, which may run in different processes on different
// machines: Plan lists independent tasks, Collect turns their results into files
// under results/, and Present reads those files. R is the result of a task. It
// always passes through encoding/json, so only its exported fields survive.
//
// Shards and CSVs of earlier versions must stay readable. So a field or column that
// is added to a released study is a [table.Num] or a string, which is empty where an
// old file lacks it, and never an int or a bool, which would read as 0 or false.
type Study[R any] struct {
	Name  string // as in -exp NAME
	Title string // its heading in the report
	// Serial runs one task at a time, and nothing beside it. So no task is ever
	// given up, and each must keep to Config.Timeout in all its steps.
	Serial bool
	// Shuffled runs the tasks out of order. Where they are many and come sorted by
	// size, that is what makes the estimate of the time left any good.
	Shuffled bool
	// Sweeps says that the study takes Config.Family, Set and Repeats.
	Sweeps bool
	// Algorithms says that the study takes Config.Algorithms.
	Algorithms bool
	// WorkLimited says that the tasks run under work limits, which a time limit of the
	// user's may replace. A result is then reused only under the same time limit.
	WorkLimited bool
	// LPSolve makes lp_solve, where it is present, the engine that "auto" means.
	LPSolve bool
	// Timeout stands in Config.Timeout if the user gave none.
	Timeout time.Duration

	// Plan must be quick, and give the same tasks in the same order for the same
	// Config. It returns a SkipError if the study lacks an input.
	Plan func(c Config) ([]Task[R], error)
	// Collect gets the results in the order of the plan. Of c it may use only
	// Seed, Quick, Family, Set and Repeats, which a merge of shards knows too.
	Collect func(c Config, results []R, out *Output) error
	// Faults, if not nil, lists what a result shows to be wrong with an algorithm. The
	// result is kept, and the study or its shard fails in the end.
	Faults func(result R) []Fault
	// Present reads the folder results/, in which NAME.csv exists.
	Present func(results fs.FS) (Section, error)
	// Joint, if not nil, is drawn again whenever the study ends.
	Joint *Joint
}

// A Joint is a figure that draws on the results of all the studies that name it. In the
// report it follows the last of them.
type Joint struct {
	Name  string // of the figure
	Title string // its heading in the report
	// Present reads the folder results/, where any of those studies may be missing. It
	// returns the figure with at least one finding, or nothing.
	Present func(results fs.FS) (Section, error)
}

// A Task is the unit of work that is journalled, resumed and dealt to a shard.
type Task[R any] struct {
	// ID is unique in the study, and the same on every machine.
	ID string
	// Command rebuilds the task's instance, or repeats the task.
	Command string
	// Inputs are the files that Run reads. A change to one voids the result.
	Inputs []string
	// Run may fail or panic: that is recorded, the other tasks go on, and the
	// study fails in the end. A *HaltError stops it at once. ctx ends on an
	// interrupt, and the result is then dropped; Run applies Config.Timeout to
	// its searches; the driver gives up a task that takes far longer.
	Run func(ctx context.Context) (R, error)
	// Failed, if not nil, gives the result that stands for a failed run. Without
	// it, Collect does not hear of the task.
	Failed func(cause string) R
}

// A SkipError from Plan says what the study lacks. "all" prints it and goes on;
// for the study alone it is bad usage.
type SkipError string

func (e SkipError) Error() string { return string(e) }

// A HaltError from a task stops the whole run, which saves the files and fails.
type HaltError struct {
	Cause string
	Files map[string][]byte // by path below results/
}

func (e *HaltError) Error() string { return e.Cause }

// Unwrap makes the error stop the runner.
func (e *HaltError) Unwrap() error { return runner.ErrHalt }

// Output gathers what a study writes. Nothing reaches the disk or the terminal
// unless Collect succeeds.
type Output struct {
	Files    []File
	Text     []byte
	Failures []string
}

// A File has a slash-separated path, and its contents.
type File struct {
	Path string
	Data []byte
}

// Add adds a file, by its path below results/.
func (o *Output) Add(path string, data []byte) { o.Files = append(o.Files, File{path, data}) }

// Write adds to the text for standard output.
func (o *Output) Write(p []byte) (int, error) {
	o.Text = append(o.Text, p...)
	return len(p), nil
}

// Failf reports a failed check: the results are written, and the study fails.
func (o *Output) Failf(format string, args ...any) {
	o.Failures = append(o.Failures, fmt.Sprintf(format, args...))
}

// WriteCSV adds the rows as a file, by its path below results/.
func WriteCSV[Row any](o *Output, path string, rows []Row) error {
	data, err := table.Marshal(rows)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	o.Add(path, data)
	return nil
}

// A Section is a study's part of the report. All its text is plain text.
type Section struct {
	// Findings are sentences computed from the data. The first one also stands
	// at the top of the report.
	Findings []string
	Figures  []Figure
	// Tables defaults to the whole of NAME.csv.
	Tables []Listing
}

// A Figure is saved as plots/NAME.png, .svg and .pdf.
type Figure struct {
	Name    string // starts with the study's name
	Caption string
	Chart   chart.Figure
}

// A Listing shows a CSV in the report, as a table that sorts and filters.
type Listing struct {
	Path    string // below results/
	Caption string
	Columns []string // nil: all
}
