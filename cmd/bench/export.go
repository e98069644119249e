package main

import (
	"errors"
	"fmt"
	"slices"

	"pdcover/cmd/bench/internal/export"
	"pdcover/rat"
	"pdcover/solver"
)

func runExport(c *console, args []string) error {
	flags := newFlags("export -to lp|mps [flags] FILE")
	var o export.Options
	flags.StringVar(&o.Format, "to", "lp", "the `format` to write: lp (lp_solve's) or mps (free MPS)")
	flags.BoolVar(&o.Truncated, "truncated", false, "write the truncated LP with all its rows, not the integer program")
	number := flags.Int("instance", 0, "which instance of a file with several, counted from 1")
	reading := readFlags(flags)
	paths, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if err := export.CheckFormat(o.Format); err != nil {
		return badUsage(flags, "-to: %v", err)
	}
	if len(paths) != 1 {
		return badUsage(flags, "export takes one instance file")
	}
	instances, err := c.read(paths[0], reading)
	if err != nil {
		return err
	}
	if *number == 0 && len(instances) == 1 {
		*number = 1
	}
	if *number < 1 || *number > len(instances) {
		return fmt.Errorf("%s: choose an instance with -instance, from 1 to %d", shown(paths[0]), len(instances))
	}
	in := instances[*number-1]
	// The greedy names what cannot be covered, which no solver of the export will.
	// An instance that is about to be refused does not wait for it.
	if !o.Truncated || in.Problem.Size() <= solver.MaxViewSize {
		s, err := solver.Solve(in.Problem, solver.Options{Cleanup: solver.CleanupOn})
		if _, infeasible := errors.AsType[*solver.InfeasibleError](err); infeasible {
			return about(in, err)
		} else if err == nil {
			o.Known = s.Cost
		}
	}
	o.Name, o.Names, o.RowNames = in.Name, in.Names, in.RowNames
	if in.Maximize {
		o.Remarks = []string{fmt.Sprintf("A column counts what is left out, so the packed value is %v minus the objective.", in.Offset)}
	} else if o.Constant = in.Offset; slices.ContainsFunc(in.FileX(make([]rat.Rat, in.Problem.Size())), isNonZero) {
		o.Remarks = []string{"Each column is counted from its lower bound, and a fixed one is 0."}
	}
	changes, err := export.Write(c.stdout, in.Problem, o)
	if c.stdout.Flush() != nil {
		return nil // a failed write is reported when the command ends
	}
	for _, change := range changes {
		c.warn(in, change)
	}
	return about(in, err)
}

func isNonZero(x rat.Rat) bool { return !x.IsZero() }
