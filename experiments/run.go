package experiments

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"pdcover/experiments/internal/runner"
	"pdcover/internal/suggest"
	"pdcover/lpbound"
)

// ErrFailed is wrapped by the error of a study in which a task or a check failed.
var ErrFailed = errors.New("the study failed")

// defaultTimeout is for a study that names none. It guards against a hang only:
// studies choose sizes far below it, so that results do not depend on the clock.
const defaultTimeout = time.Minute

// Run runs the named study, or "all" of them and then the report, and writes
// results/ and plots/ in c.Out. If it is stopped, the same call goes on from
// there. With c.Shard it writes only that shard's file, for [Report] to merge.
func Run(ctx context.Context, name string, c Config) error {
	chosen := studies()
	if name != "all" {
		chosen = slices.DeleteFunc(chosen, func(s anyStudy) bool { return s.name != name })
	}
	if len(chosen) == 0 {
		return suggest.Unknown("study", name, append(Studies(), "all"))
	}
	if name != "random" && name != "search" && (c.Family != "" || len(c.Set) > 0 || c.Repeats != 0) {
		return errors.New("-family, -set and -repeats belong to -exp random and -exp search")
	}
	return runStudies(ctx, chosen, c)
}

func runStudies(ctx context.Context, chosen []anyStudy, c Config) error {
	c, err := c.checked()
	if err != nil {
		return err
	}
	if c.engine, err = lpbound.Open(c.Engine); err != nil {
		return err
	}
	// Plan everything first, so that a wrong flag is not found an hour later.
	several := len(chosen) > 1
	var jobs []*job
	for _, s := range chosen {
		j, err := newJob(s, c)
		if _, skip := errors.AsType[skipError](err); skip && several {
			fmt.Fprintf(c.Stderr, "%s: skipped: %v\n", s.name, err)
			continue
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		jobs = append(jobs, j)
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
	if several && c.Shard == (Shard{}) {
		failures = append(failures, writeReport(ctx, chosen, c, false))
	}
	return errors.Join(failures...)
}

// checked fills in the defaults.
func (c Config) checked() (Config, error) {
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
	case c.Shard != Shard{}:
		return c, c.Shard.check()
	}
	return c, nil
}

// bounds returns the options that select the run's engine.
func (c Config) bounds() lpbound.Options { return lpbound.Options{Engine: c.engine} }

// settings is the part of a Config that decides a study's results.
type settings struct {
	Seed    uint64   `json:"seed"`
	Quick   bool     `json:"quick,omitempty"`
	Family  string   `json:"family,omitempty"`
	Set     []string `json:"set,omitempty"`
	Repeats int      `json:"repeats,omitempty"`
}

// A job is a study that is planned and ready to run.
type job struct {
	study anyStudy
	c     Config
	tasks []runner.Task // this shard's
	shard runner.Shard  // without results; shard 1 of 1 for the whole study
}

func newJob(s anyStudy, c Config) (*job, error) {
	command := c.command(s.name)
	c.Timeout = cmp.Or(c.Timeout, s.timeout, defaultTimeout)
	planned, err := s.plan(c)
	if err != nil {
		return nil, err
	}
	tasks := make([]runner.Task, len(planned))
	seen := make(map[string]bool, len(planned))
	for i, t := range planned {
		if seen[t.id] {
			return nil, fmt.Errorf("the task %q is planned twice", t.id)
		}
		seen[t.id] = true
		tasks[i] = runner.Task{ID: t.id, Command: t.command, Inputs: runner.DigestFiles(t.inputs), Run: t.run, Failed: t.failed}
	}
	if slices.ContainsFunc(tasks, func(t runner.Task) bool { return t.Inputs != "" }) {
		command += " -data DATA" // the folder's name is nobody else's business
	}
	encoded, err := json.Marshal(settings{c.Seed, c.Quick, c.Family, c.Set, c.Repeats})
	part := cmp.Or(c.Shard, Shard{1, 1})
	return &job{s, c, runner.Deal(tasks, part.Index, part.Count), runner.Shard{
		Index: part.Index, Count: part.Count, Plan: runner.PlanDigest(tasks), Settings: encoded,
		Manifest: runner.NewManifest(s.name, command, c.engine.Name(), c.Seed, len(tasks)),
	}}, err
}

// command returns the flags that decide the study's results.
func (c Config) command(name string) string {
	command := fmt.Sprintf("bench -exp %s -seed %d", name, c.Seed)
	if c.Quick {
		command += " -quick"
	}
	if c.Timeout != 0 {
		command += " -timeout " + c.Timeout.String()
	}
	if c.Family != "" {
		command += " -family " + c.Family
	}
	for _, set := range c.Set {
		command += " -set " + strings.Join(strings.Fields(set), "")
	}
	if c.Repeats != 0 {
		command += fmt.Sprintf(" -repeats %d", c.Repeats)
	}
	return command
}

func (j *job) run(ctx context.Context) (err error) {
	c, m := j.c, j.shard.Manifest
	name := j.study.name
	if c.Shard != (Shard{}) {
		name = runner.ShardName(name, c.Shard.Index, c.Shard.Count)
	}
	key := runner.Digest(m.Build, m.Engine, string(j.shard.Settings))
	journal, err := runner.OpenJournal(ctx, c.Out, name, key, c.Fresh, c.Stderr)
	if err != nil {
		return err
	}
	finished := false
	defer func() { err = errors.Join(err, journal.Close(finished)) }()

	fmt.Fprintf(c.Stderr, "%s: %s, engine %s\n", name, counted(len(j.tasks), "task"), m.Engine)
	o := runner.Options{Label: name, Jobs: c.Jobs, Shuffle: j.study.shuffled, Timeout: c.Timeout, Log: c.Stderr}
	if j.study.serial {
		o.Jobs = 1
	}
	j.shard.Results, err = runner.Run(ctx, j.tasks, journal, o)
	if halt, ok := errors.AsType[*haltError](err); ok {
		return j.halt(ctx, halt)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if c.Shard == (Shard{}) {
		err = conclude(ctx, j.study, c, j.shard)
	} else {
		err = saveShard(ctx, c, name, j.shard)
	}
	finished = err == nil || errors.Is(err, ErrFailed)
	return err
}

// Unwrap makes a halt stop the runner, and count as a failure.
func (e *haltError) Unwrap() []error { return []error{runner.ErrHalt, ErrFailed} }

// halt saves what the task that stopped the run wants looked at.
func (j *job) halt(ctx context.Context, halt *haltError) error {
	var files []file
	var saved string
	for _, name := range slices.Sorted(maps.Keys(halt.files)) {
		files = append(files, file{resultsDir + name, halt.files[name]})
		saved += "\nsaved " + j.c.path(resultsDir+name)
	}
	if err := publish(context.WithoutCancel(ctx), j.c, "", files); err != nil {
		saved = "\nand saving the evidence failed: " + err.Error()
	}
	return fmt.Errorf("%s: STOPPED: %w%s", j.study.name, halt, saved)
}

// counted returns "1 task" or "2 tasks".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return message.NewPrinter(language.English).Sprintf("%d %s", n, noun)
}
