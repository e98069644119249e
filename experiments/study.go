package experiments

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"time"

	"pdcover/internal/table"
	"pdcover/lpbound"
)

// Config says how to run a study. Its zero value runs the whole study, with
// seed 0, on every core, silently, into the current folder.
type Config struct {
	// Out is the folder that receives results/ and plots/.
	Out string
	// Engine is "auto" or "", "lpsolve" or "embedded".
	Engine string
	// Seed decides every random choice.
	Seed uint64
	// Jobs is the number of tasks run at once; 0 means one for each core.
	Jobs int
	// Quick selects a small version of the study.
	Quick bool
	// Timeout limits the search for the optima of one instance; 0 means the
	// study's own limit.
	Timeout time.Duration
	// Shard is the part of the study to run; [Report] merges the parts.
	Shard Shard
	// Fresh runs every task again, even if an earlier run has its result.
	Fresh bool
	// Data is the folder of instance files for the study "files".
	Data string

	// Family, Set and Repeats replace the sweep of the study "random" or
	// "search": Repeats seeds for each combination of the values in Set, whose
	// entries read "n=10,20,40".
	Family  string
	Set     []string
	Repeats int

	// Stdout receives the tables, and Stderr the progress. Either may be nil.
	Stdout, Stderr io.Writer

	engine lpbound.Engine // Engine, opened
	// otherBuild says that the results at hand come from another build.
	otherBuild bool
}

// A study has three steps, which may run in different processes on different
// machines: plan lists independent tasks, collect turns their results into files
// under results/, and present reads those files. R is the result of a task. It
// always passes through encoding/json, so only its exported fields survive.
type study[R any] struct {
	name  string // as in -exp NAME
	title string // its heading in the report
	// serial runs one task at a time, and nothing beside it.
	serial bool
	// shuffled runs the tasks out of order. Where they are many and come sorted by
	// size, that is what makes the estimate of the time left any good.
	shuffled bool
	// timeout stands in Config.Timeout if the user gave none.
	timeout time.Duration

	// plan must be quick, and give the same tasks in the same order for the same
	// Config. It returns a skipError if the study lacks an input.
	plan func(c Config) ([]task[R], error)
	// collect gets the results in the order of the plan. Of c it may use only
	// Seed, Quick, Family, Set and Repeats, which a merge of shards knows too.
	collect func(c Config, results []R, out *output) error
	// present reads the folder results/, in which NAME.csv exists.
	present func(results fs.FS) (section, error)
}

// A task is the unit of work that is journalled, resumed and dealt to a shard.
type task[R any] struct {
	// id is unique in the study, and the same on every machine.
	id string
	// command rebuilds the task's instance, or repeats the task.
	command string
	// inputs are the files that run reads. A change to one voids the result.
	inputs []string
	// run may fail or panic: that is recorded, the other tasks go on, and the
	// study fails in the end. A *haltError stops it at once. ctx ends on an
	// interrupt, and the result is then dropped; time limits are run's own job.
	run func(ctx context.Context) (R, error)
	// failed, if not nil, gives the result that stands for a failed run. Without
	// it, collect does not hear of the task.
	failed func(cause string) R
}

// A skipError from plan says what the study lacks. "all" prints it and goes on;
// for the study alone it is bad usage.
type skipError string

func (e skipError) Error() string { return string(e) }

// A haltError from a task stops the whole run, which saves the files and fails.
type haltError struct {
	cause string
	files map[string][]byte // by path below results/
}

func (e *haltError) Error() string { return e.cause }

// output gathers what a study writes. Nothing reaches the disk or the terminal
// unless collect succeeds.
type output struct {
	files    []file
	text     []byte
	failures []string
}

// A file has a slash-separated path, and its contents.
type file struct {
	path string
	data []byte
}

// file adds a file, by its path below results/.
func (o *output) file(path string, data []byte) { o.files = append(o.files, file{path, data}) }

// Write adds to the text for standard output.
func (o *output) Write(p []byte) (int, error) {
	o.text = append(o.text, p...)
	return len(p), nil
}

// failf reports a failed check: the results are written, and the study fails.
func (o *output) failf(format string, args ...any) {
	o.failures = append(o.failures, fmt.Sprintf(format, args...))
}

// writeCSV adds the rows as a file, by its path below results/.
func writeCSV[Row any](o *output, path string, rows []Row) error {
	data, err := table.Marshal(rows)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	o.file(path, data)
	return nil
}

// A section is a study's part of the report. All its text is plain text.
type section struct {
	// findings are sentences computed from the data. The first one also stands
	// at the top of the report.
	findings []string
	figures  []figure
	// tables defaults to the whole of NAME.csv.
	tables []listing
}

// A figure is saved as plots/NAME.png and plots/NAME.svg.
type figure struct {
	name    string // starts with the study's name
	caption string
	chart   drawing
}

// A drawing renders a chart. Several may be rendered at once.
type drawing interface {
	PNG() ([]byte, error)
	SVG() ([]byte, error)
}

// A listing shows a CSV in the report, as a table that sorts and filters.
type listing struct {
	path    string // below results/
	caption string
	columns []string // nil: all
}
