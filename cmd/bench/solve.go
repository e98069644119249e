package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"time"

	"pdcover/algorithm"
	"pdcover/certificate"
	"pdcover/instance"
	"pdcover/internal/atomicfile"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/solver"
)

// solveCommand is bench solve, with its flags.
type solveCommand struct {
	*console
	reading            *instance.Options
	options            measure.Options
	engine, spec       string // the values of -engine and -algorithm
	cleanup, noCleanup bool
	asJSON, trace      bool
	certPath           string

	algorithm algorithm.Algorithm
	certs     []*certificate.Certificate
}

func runSolve(c *console, args []string) error {
	s := &solveCommand{console: c}
	flags := s.defineFlags()
	paths, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if err := s.checkFlags(paths); err != nil {
		return badUsage(flags, "%v", err)
	}
	if s.certPath != "" && c.streamAt(s.certPath) == nil {
		if err := mayHoldCertificates(s.certPath); err != nil {
			return err
		}
	}
	if s.options.Bounds.Engine, err = lpbound.Open(s.engine); err != nil {
		return err
	}
	solve := func(ctx context.Context, algorithms []algorithm.Algorithm) error {
		s.algorithm = algorithms[0]
		if err := s.chooseCleanup(); err != nil {
			return badUsage(flags, "%v", err)
		}
		s.run(ctx, paths)
		return nil
	}
	// The greedy alone has no best so far and no process, so a signal may simply kill it.
	if s.spec == "greedy" && !s.searches() {
		return solve(context.Background(), algorithm.Builtins()[:1])
	}
	return untilSignal([]string{s.spec}, solve)
}

func (s *solveCommand) run(ctx context.Context, paths []string) {
	if s.searches() {
		fmt.Fprintln(s.stderr, "engine:", s.options.Bounds.Engine.Name())
	}
	if s.solveFiles(ctx, paths) && s.certPath != "" && s.status == 0 {
		s.report(s.writeCertificates(s.certPath, s.certs))
	}
	if ctx.Err() != nil {
		fmt.Fprintln(s.stderr, "bench: interrupted")
		s.status = statusInterrupted
	}
}

func (s *solveCommand) defineFlags() *flag.FlagSet {
	flags := newFlags("solve [flags] FILE...")
	s.reading = readFlags(flags)
	flags.StringVar(&s.spec, "algorithm", "greedy", algorithmHelp())
	flags.BoolVar(&s.cleanup, "cleanup", false, "add the reverse clean-up to single systems; product systems have it by default")
	flags.BoolVar(&s.noCleanup, "no-cleanup", false, "turn off the clean-up of product systems, which then have no proved factor")
	flags.BoolVar(&s.trace, "trace", false, "show the greedy's run step by step")
	flags.BoolVar(&s.options.LP, "lp", false, "solve the truncated LP and the textbook LP")
	flags.BoolVar(&s.options.OPT, "opt", false, "find the integer optimum; Ctrl-C prints the best so far")
	flags.StringVar(&s.engine, "engine", "auto", "the LP `engine`: lpsolve, or embedded, which auto stands for")
	flags.DurationVar(&s.options.Timeout, "timeout", time.Minute, "on each instance, the time for -lp and -opt together, and that for -algorithm; 0 means no limit")
	flags.BoolVar(&s.asJSON, "json", false, "print one JSON object for each instance")
	flags.StringVar(&s.certPath, "cert", "", "write a certificate for bench verify to this `file`")
	return flags
}

func algorithmHelp() string {
	var names []string
	for _, a := range algorithm.Builtins() {
		names = append(names, a.Name())
	}
	return "an `algorithm`: " + strings.Join(names, ", ") + ", or 'NAME=COMMAND' for a program of your own"
}

func (s *solveCommand) checkFlags(paths []string) error {
	switch {
	case len(paths) == 0:
		return errors.New("no instance file")
	case s.options.Timeout < 0:
		return errors.New("-timeout cannot be negative")
	case s.certPath == "-":
		return errors.New("-cert takes a file's name, since standard output holds the results")
	case s.certPath != "" && len(paths) > 1:
		return errors.New("-cert takes one instance file")
	case s.certPath != "" && atomicfile.Same(s.certPath, paths[0]):
		return fmt.Errorf("-cert would overwrite the instance file %s", shown(s.certPath))
	}
	return nil
}

// chooseCleanup sets the greedy's clean-up from the three flags that bear on it.
func (s *solveCommand) chooseCleanup() error {
	var paper bool
	s.options.Solve, paper = algorithm.Paper(s.algorithm)
	switch mode := &s.options.Solve.Cleanup; {
	case !paper && (s.cleanup || s.noCleanup || s.trace):
		return fmt.Errorf("-cleanup, -no-cleanup and -trace belong to the paper's greedy, not to %s", s.algorithm.Name())
	case s.noCleanup && (s.cleanup || *mode == solver.CleanupOn):
		return errors.New("-no-cleanup contradicts -cleanup and -algorithm greedy-cleanup")
	case s.noCleanup:
		*mode = solver.CleanupOff
	case s.cleanup:
		*mode = solver.CleanupOn
	}
	return nil
}

// searches reports whether an LP or the optimum was asked for.
func (s *solveCommand) searches() bool { return s.options.LP || s.options.OPT }

// solveFiles solves and prints each instance, and reports whether it came to them all.
func (s *solveCommand) solveFiles(ctx context.Context, paths []string) bool {
	for _, path := range paths {
		instances, err := await(ctx, func() ([]instance.Instance, error) { return s.load(path, s.reading) })
		if ctx.Err() != nil {
			return false
		}
		s.report(err)
		for _, in := range instances {
			if ctx.Err() != nil {
				return false
			}
			s.warnAbout(in)
			err := s.solveInstance(ctx, in)
			if errors.Is(err, context.Canceled) {
				return false
			}
			if s.report(about(in, err)); s.stdout.Flush() != nil {
				return false
			}
		}
	}
	return true
}

func (s *solveCommand) solveInstance(ctx context.Context, in instance.Instance) error {
	r, err := s.answer(ctx, in)
	if r == nil {
		return err
	}
	if s.trace {
		var traceErr error
		r.steps, traceErr = solver.Trace(in.Problem, r.Solution.Run)
		err = errors.Join(err, traceErr)
	}
	if s.asJSON {
		printJSON(s.stdout, r)
	} else {
		printPlain(s.console, r)
	}
	if err != nil || s.certPath == "" {
		return err
	}
	cert, err := certify(in, r.Solution)
	s.certs = append(s.certs, cert)
	return err
}
