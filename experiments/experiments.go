// Package experiments runs the studies, and writes their tables, plots and report.
// To measure a single instance, use package measure.
package experiments

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/driver"
	"pdcover/experiments/internal/study"
	"pdcover/internal/suggest"
)

// Config says how to run a study. Its zero value runs the whole study, with
// seed 0, on every core, silently, into the current folder.
type Config struct {
	// Out is the folder that receives results/ and plots/.
	Out string
	// Engine is "auto" or "", "lpsolve" or "embedded". Under "auto" the studies
	// "tightness" and "table1" use lp_solve where it is present.
	Engine string
	// Seed decides every random choice.
	Seed uint64
	// Jobs is the number of tasks run at once; 0 means one for each core.
	Jobs int
	// Quick selects a small version of the study.
	Quick bool
	// Timeout limits the search for the optima of one instance, and one search
	// for a worst case; 0 means the study's own limit.
	Timeout time.Duration
	// Shard is the part of the study to run; [Report] merges the parts.
	Shard Shard
	// Fresh runs every task again, even if an earlier run has its result.
	Fresh bool
	// Data is the folder of instance files for the studies "files" and "compare", and
	// MoreData lists further ones. Each may have an optima.csv of its own.
	Data string

	// Family, Set and Repeats replace the sweep of the study "random", "compare" or
	// "search": Repeats seeds for each combination of the values in Set, whose
	// entries read "n=10,20,40".
	Family  string
	Set     []string
	Repeats int

	// Stdout receives the tables, and Stderr the progress. Either may be nil.
	Stdout, Stderr io.Writer

	// AutoShard takes Shard from the Slurm job array of this process. If that is part
	// of an array that ran the same command in Out, the shards are those of the whole.
	AutoShard bool

	MoreData []string
	// Algorithms replace the built-in ones in the study "compare", and the paper's greedy
	// in the study "search". The caller closes those that are programs.
	Algorithms []algorithm.Algorithm
}

func (c Config) internal() study.Config {
	return study.Config{
		Out: c.Out, Engine: c.Engine, Seed: c.Seed, Jobs: c.Jobs, Quick: c.Quick, Timeout: c.Timeout,
		Shard: study.Shard(c.Shard), AutoShard: c.AutoShard, Fresh: c.Fresh, Data: c.Data, MoreData: c.MoreData,
		Family: c.Family, Set: c.Set, Repeats: c.Repeats, Algorithms: c.Algorithms, Stdout: c.Stdout, Stderr: c.Stderr,
	}
}

// Shard is part Index, counted from 1, of Count. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N". For "auto" it asks getenv, such as [os.Getenv], for the
// place of this process in a Slurm job array.
func ParseShard(text string, getenv func(string) string) (Shard, error) {
	s, err := study.ParseShard(text, getenv)
	return Shard(s), err
}

// ErrFailed is wrapped by the error of a study in which a task or a check failed.
var ErrFailed = driver.ErrFailed

// Run runs the named study, or "all" of them and then the report, and writes
// results/ and plots/ in c.Out. If it is stopped, the same call goes on from
// there. With c.Shard it writes only that shard's file, for [Report] to merge.
func Run(ctx context.Context, name string, c Config) error {
	chosen := studies
	if name != "all" {
		i := slices.Index(Studies(), name)
		if i < 0 {
			return suggest.Unknown("study", name, append(Studies(), "all"))
		}
		chosen = studies[i : i+1]
	}
	if takers := namesOf(func(s study.Any) bool { return s.Sweeps }); !slices.Contains(takers, name) && (c.Family != "" || len(c.Set) > 0 || c.Repeats != 0) {
		return errors.New("-family, -set and -repeats belong to -exp " + strings.Join(takers, " and -exp "))
	}
	if takers := namesOf(func(s study.Any) bool { return s.Algorithms }); !slices.Contains(takers, name) && len(c.Algorithms) > 0 {
		return errors.New("-algorithm belongs to -exp " + strings.Join(takers, " and -exp "))
	}
	if err := algorithm.Validate(c.Algorithms...); err != nil {
		return err
	}
	return driver.Run(ctx, chosen, c.internal())
}

// Report merges the shards and results in dirs into c.Out, draws the plots of
// all the results there, and writes results/report.html. Shards, in any order,
// give the bytes of a single run; missing or foreign ones are an error. Of c it
// uses Out, Jobs, Stdout and Stderr.
func Report(ctx context.Context, c Config, dirs ...string) error {
	return driver.Report(ctx, studies, c.internal(), dirs)
}
