// Package driver takes studies from their plans to their files: it runs the tasks,
// merges shards, draws the plots and writes the report.
package driver

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/lpbound"
)

// ErrFailed is wrapped by the error of a study in which a task or a check failed.
var ErrFailed = errors.New("the study failed")

// defaultTimeout is for a study that names none. It guards against a hang only:
// studies choose sizes far below it, so that results do not depend on the clock.
const defaultTimeout = time.Minute

// A task is given up after twice its time limit, since a search is followed by the
// proof of its find, as much again for each algorithm, and this slack:
// enough to make and solve a million elements.
const slack = 10 * time.Second

// Run runs the studies in turn and, if they are several, writes the report.
func Run(ctx context.Context, chosen []study.Any, c study.Config) error {
	c, err := checked(c)
	if err != nil {
		return err
	}
	if _, err = lpbound.Open(c.Engine); err != nil {
		return err
	}
	if c.AutoShard {
		if c.Shard, err = autoShard(chosen, c); err != nil {
			return err
		}
	}
	// Plan everything first, so that a wrong flag is not found an hour later.
	several := len(chosen) > 1
	c.AmongAll = several
	var jobs []*job
	for _, s := range chosen {
		j, err := runner.Await(ctx, func() (*job, error) { return newJob(s, c) })
		if _, skip := errors.AsType[study.SkipError](err); skip && several {
			fmt.Fprintf(c.Stderr, "%s: skipped: %v\n", s.Name, err)
			continue
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.Name, err)
		}
		jobs = append(jobs, j)
	}
	withReport := several && c.Shard == (study.Shard{})
	var foreseen []study.File
	if withReport {
		foreseen = append(foreseen, study.File{Path: reportPath})
	}
	for _, j := range jobs {
		if c.Shard == (study.Shard{}) {
			foreseen = append(foreseen, foreseeFiles(ctx, j)...)
		} else {
			foreseen = append(foreseen, study.File{Path: resultsDir + j.name() + runner.ShardSuffix})
		}
	}
	if err := refuseForeign(c, foreseen...); err != nil {
		return err
	}
	var failures []error
	for _, j := range jobs {
		err := j.run(ctx)
		if errors.Is(err, ErrFailed) && !errors.Is(err, runner.ErrHalt) {
			failures = append(failures, err)
		} else if err != nil {
			return errors.Join(append(failures, err)...)
		}
	}
	if withReport {
		failures = append(failures, writeReport(ctx, chosen, c, false))
	}
	return errors.Join(failures...)
}

// checked fills in the defaults.
func checked(c study.Config) (study.Config, error) {
	c.Out = cmp.Or(c.Out, ".")
	if c.Stdout == nil {
		c.Stdout = io.Discard
	}
	if c.Stderr == nil {
		c.Stderr = io.Discard
	}
	switch {
	case c.Jobs < 0 || c.Timeout < 0 || c.Repeats < 0:
		return c, errors.New("-j, -timeout and -repeats cannot be negative")
	case c.Shard != study.Shard{}:
		return c, c.Shard.Check()
	}
	return c, nil
}

// settings is the part of a Config that decides a study's results.
type settings struct {
	Seed    uint64   `json:"seed"`
	Quick   bool     `json:"quick,omitempty"`
	Family  string   `json:"family,omitempty"`
	Set     []string `json:"set,omitempty"`
	Repeats int      `json:"repeats,omitempty"`
	// Algorithms has only names: a command is never read from a file.
	Algorithms []string `json:"algorithms,omitempty"`
}

// A job is a study that is planned and ready to run.
type job struct {
	study study.Any
	c     study.Config
	tasks []runner.Task // this shard's
	shard runner.Shard  // without results; shard 1 of 1 for the whole study
}

func newJob(s study.Any, c study.Config) (*job, error) {
	command := c.Command(s.Name)
	c.TimeoutGiven = c.Timeout != 0
	c.Timeout = cmp.Or(c.Timeout, s.Timeout, defaultTimeout)
	if s.LPSolve && cmp.Or(c.Engine, "auto") == "auto" {
		if _, err := lpbound.Open("lpsolve"); err == nil {
			c.Engine = "lpsolve"
		}
	}
	planned, err := s.Plan(c)
	if err != nil {
		return nil, err
	}
	tasks := make([]runner.Task, len(planned))
	seen := make(map[string]bool, len(planned))
	for i, t := range planned {
		if seen[t.ID] {
			return nil, fmt.Errorf("the task %q is planned twice", t.ID)
		}
		seen[t.ID] = true
		tasks[i] = runner.Task{ID: t.ID, Command: t.Command, Inputs: runner.DigestFiles(t.Inputs), Run: t.Run, Failed: t.Failed}
	}
	if slices.ContainsFunc(tasks, func(t runner.Task) bool { return t.Inputs != "" }) {
		command += strings.Repeat(" -data DATA", max(len(c.Folders()), 1)) // a folder's name is nobody else's business
	}
	set := settings{Seed: c.Seed, Quick: c.Quick, Family: c.Family, Set: c.Set, Repeats: c.Repeats}
	for _, a := range c.Algorithms {
		set.Algorithms = append(set.Algorithms, a.Name())
	}
	encoded, err := json.Marshal(set)
	part := cmp.Or(c.Shard, study.Shard{Index: 1, Count: 1})
	return &job{s, c, runner.Deal(tasks, part.Index, part.Count), runner.Shard{
		Index: part.Index, Count: part.Count, Plan: runner.PlanDigest(tasks), Settings: encoded,
		Manifest: runner.NewManifest(s.Name, command, c.Bounds().Engine.Name(), c.Seed, len(tasks)),
	}}, err
}

// name is that of the study, or of its shard.
func (j *job) name() string {
	if j.c.Shard == (study.Shard{}) {
		return j.study.Name
	}
	return runner.ShardName(j.study.Name, j.c.Shard.Index, j.c.Shard.Count)
}

func (j *job) run(ctx context.Context) (err error) {
	c, m := j.c, j.shard.Manifest
	name := j.name()
	key := []string{m.Build, m.Engine, string(j.shard.Settings)}
	if c.TimeoutGiven && j.study.WorkLimited {
		key = append(key, c.Timeout.String())
	}
	for _, a := range c.Algorithms {
		spec, _ := algorithm.Spec(a)
		key = append(key, spec)
	}
	journal, err := runner.OpenJournal(ctx, c.Out, name, runner.Digest(key...), c.Fresh, c.Stderr)
	if err != nil {
		return err
	}
	// We cannot know when a user's algorithm has changed.
	journal.SingleUse = slices.ContainsFunc(c.Algorithms, func(a algorithm.Algorithm) bool { return !algorithm.IsBuiltin(a) })
	finished := false
	defer func() { err = errors.Join(err, journal.Close(finished)) }()

	fmt.Fprintf(c.Stderr, "%s: %s, engine %s\n", name, show.Counted(len(j.tasks), "task"), m.Engine)
	o := runner.Options{Label: name, Jobs: c.Jobs, Shuffle: j.study.Shuffled, Timeout: c.Timeout, Log: c.Stderr}
	if j.study.Serial {
		o.Jobs = 1
	} else if steps := time.Duration(2 + 2*len(c.Algorithms)); c.Timeout < math.MaxInt64/2/steps {
		o.Limit = steps*c.Timeout + slack
	}
	j.shard.Results, err = runner.Run(ctx, j.tasks, journal, o)
	if halt, ok := errors.AsType[*study.HaltError](err); ok {
		return j.halt(ctx, halt)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if c.Shard == (study.Shard{}) {
		err = conclude(ctx, j.study, c, j.shard)
	} else {
		err = saveShard(ctx, j.study, c, name, j.shard)
	}
	finished = err == nil || errors.Is(err, ErrFailed)
	return err
}

// A stop is a halt that counts as a failure.
type stop struct{ *study.HaltError }

func (s stop) Unwrap() []error { return []error{s.HaltError, ErrFailed} }

// halt saves what the task that stopped the run wants looked at.
func (j *job) halt(ctx context.Context, halt *study.HaltError) error {
	var files []study.File
	var saved string
	for _, name := range slices.Sorted(maps.Keys(halt.Files)) {
		files = append(files, study.File{Path: resultsDir + name, Data: halt.Files[name]})
		saved += "\nsaved " + outPath(j.c, resultsDir+name)
	}
	if err := publish(context.WithoutCancel(ctx), j.c, "", files); err != nil {
		saved = "\nand saving the evidence failed: " + err.Error()
	}
	return fmt.Errorf("%s: STOPPED: %w%s", j.study.Name, stop{halt}, saved)
}
