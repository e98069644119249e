package scaling

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/instance"
	"pdcover/internal/table"
	"pdcover/rat"
	"pdcover/solver"
)

// A point of the scaling study runs in two child processes, copies of the running
// program: one writes the instance to a file and one solves that file. So the peak
// memory is the solver's alone, and a phase that ignores time can be killed.

// probeVariable is the environment variable that holds a child's probe.
const probeVariable = "PDCOVER_SCALING_PROBE"

// A probe is the work of one child, which prints Row again after each step.
type probe struct {
	Path     string
	Generate bool // write the file; else solve it
	Quick    bool
	// Baseline limits the baseline's first run; with 0 it is not run.
	Baseline time.Duration
	Row      scalingRow
}

// init turns a child into its probe before main starts. The study thus works in
// any program that imports this package, with no help from its main function.
func init() {
	request := os.Getenv(probeVariable)
	if request == "" {
		return
	}
	go func() { // standard input closes when the parent dies
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	var p probe
	err := json.Unmarshal([]byte(request), &p)
	if err == nil && p.Generate {
		err = p.generate()
	} else if err == nil {
		err = p.solve()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// baselineShare is the part of the time limit that a baseline gets, so that a slow one
// cannot take most of the study's time.
const baselineShare = 8

// timePoint fills in the row, as far as the children get within c.Timeout each.
func timePoint(ctx context.Context, row *scalingRow, c study.Config, baseline bool) error {
	dir, err := os.MkdirTemp("", "pdcover-scaling-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	p := probe{Path: filepath.Join(dir, "instance.json"), Generate: true, Quick: c.Quick, Row: *row}
	if baseline {
		p.Baseline = c.Timeout / baselineShare
	}
	if err = p.spawn(ctx, c.Timeout); err == nil {
		p.Generate = false
		err = p.spawn(ctx, c.Timeout)
	}
	*row = p.Row
	return err
}

// spawn runs the probe in a child, and keeps the last row that it printed.
func (p *probe) spawn(ctx context.Context, limit time.Duration) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	request, err := json.Marshal(p)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	child := exec.CommandContext(ctx, self)
	child.Env = append(os.Environ(), probeVariable+"="+string(request))
	child.Stdout, child.Stderr = &stdout, &stderr
	lifeline, err := child.StdinPipe()
	if err != nil {
		return err
	}
	defer lifeline.Close()
	err = child.Run()
	for rows := json.NewDecoder(&stdout); ; {
		var row scalingRow
		if rows.Decode(&row) != nil {
			break
		}
		p.Row = row
	}
	switch cause, _, _ := strings.Cut(stderr.String(), "\n"); {
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case err != nil && cause != "":
		return errors.New(strings.ReplaceAll(cause, p.Path, filepath.Base(p.Path)))
	}
	return err
}

func (p *probe) print() error { return json.NewEncoder(os.Stdout).Encode(p.Row) }

func (p *probe) generate() error {
	problem, err := generators.Generate(p.Row.Family, p.Row.Params, p.Row.Seed)
	if err != nil {
		return err
	}
	f, err := os.Create(p.Path)
	if err != nil {
		return err
	}
	if err := errors.Join(instance.Write(f, problem), f.Close()); err != nil {
		return err
	}
	info, err := os.Stat(p.Path)
	if err != nil {
		return err
	}
	p.Row.Problem, p.Row.N = problem.Kind(), table.OfInt(problem.Size())
	p.Row.FileBytes = table.Of(rat.Int(info.Size()))
	return p.print()
}

// A timedStep is a phase that can be repeated, and the cell for its time.
type timedStep struct {
	cell *table.Num
	run  func() error
}

// solve passes once through the phases and notes the peak memory. It then repeats
// the phases that were too short for one reading to be reliable.
func (p *probe) solve() error {
	var (
		row     = &p.Row
		problem solver.Problem
		run     *solver.Run
		x       []rat.Rat
	)
	steps := []timedStep{
		{&row.Read, func() error {
			read, err := instance.ReadFile(p.Path, instance.Options{})
			if err == nil {
				problem = read[0].Problem
			}
			return err
		}},
		{&row.Greedy, func() (err error) { run, err = problem.Greedy(solver.Auto); return err }},
		{&row.Cleanup, func() error { x = problem.Cleanup(run); return nil }},
		{&row.Check, func() error { return problem.Feasible(x) }},
	}
	for _, step := range steps {
		if err := errors.Join(step.once(), p.print()); err != nil {
			return err
		}
	}
	if peak, ok := peakMemory(); ok {
		row.PeakMB = table.Of(rat.Frac(peak, 1e6))
	}
	row.Cost, row.Dual = table.Of(problem.Objective(x)), table.Of(run.Dual)
	row.Arithmetic = "float"
	if run.Exact {
		row.Arithmetic = "exact"
	}
	var total rat.Rat
	for _, step := range steps {
		if err := p.repeat(step); err != nil {
			return err
		}
		seconds, _ := step.cell.Get()
		total = total.Add(seconds)
	}
	row.Total, row.Status = table.Of(total), pointDone
	if err := p.print(); err != nil {
		return err
	}
	return p.baseline(problem)
}

func (p *probe) baseline(problem solver.Problem) error {
	heuristic, name := study.Baseline(problem)
	if heuristic == nil {
		return nil
	}
	if p.Baseline == 0 {
		p.Row.Note = "baseline: it did not finish on a smaller size"
		return p.print()
	}
	var seconds table.Num
	step := timedStep{&seconds, func() (err error) { _, err = heuristic.Solve(context.Background(), problem); return err }}
	runtime.GC() // the earlier phases' garbage is not the baseline's to collect
	done := make(chan error, 1)
	go func() { done <- step.once() }()
	var err error
	select {
	case err = <-done:
	case <-time.After(p.Baseline): // it ends with the process
		err = fmt.Errorf("stopped after %v", p.Baseline)
	}
	if err == nil {
		err = p.repeat(step)
	}
	if err != nil {
		p.Row.Note = table.Text("baseline: " + err.Error())
	} else {
		p.Row.Baseline, p.Row.BaselineRun = name, seconds
	}
	return p.print()
}

func (s timedStep) once() error {
	start := time.Now()
	if err := s.run(); err != nil {
		return err
	}
	*s.cell = table.Of(rat.Frac(int64(time.Since(start)), int64(time.Second)))
	return nil
}

// repeat replaces the time of a short step by the median of up to nine runs.
func (p *probe) repeat(s timedStep) error {
	const mostRuns, budget = 9, 0.1 // seconds
	first, _ := s.cell.Get()
	times := []rat.Rat{first}
	for !p.Quick && len(times) < mostRuns && rat.Sum(times).Float64() < budget {
		for range 2 { // an odd count has a middle
			if err := s.once(); err != nil {
				return err
			}
			seconds, _ := s.cell.Get()
			times = append(times, seconds)
		}
	}
	slices.SortFunc(times, rat.Rat.Cmp)
	*s.cell = table.Of(times[len(times)/2])
	return nil
}
