package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"

	"pdcover/cmd/bench/internal/hugepage"
	"pdcover/instance"
	"pdcover/internal/suggest"
	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
)

// readFlags adds the flags that say how to read instance files.
func readFlags(flags *flag.FlagSet) *instance.Options {
	o := &instance.Options{}
	formats := instance.Formats()
	flags.Func("format", "read the files in this `format`, whatever they look like: "+strings.Join(formats, ", "), func(name string) error {
		if o.Format = strings.ToLower(name); name != "" && !slices.Contains(formats, o.Format) {
			return suggest.Unknown("format", name, formats)
		}
		return nil
	})
	flags.Func("demand", "for MineLib files, the `share` of the total positive profit to yield (default 0.5)", func(text string) error {
		share, err := rat.Parse(text)
		o.Demand = &share
		return err
	})
	return o
}

// read returns the instances in a file, or on standard input if path is "-", and
// prints the reader's warnings.
func (c *console) read(path string, o *instance.Options) (instances []instance.Instance, err error) {
	if path == "-" {
		instances, err = instance.Read(c.stdin, "stdin", *o)
	} else {
		hugepage.Prepare(path)
		instances, err = instance.ReadFile(path, *o)
	}
	for _, in := range instances {
		for _, warning := range in.Warnings {
			c.warn(in, warning)
		}
	}
	return instances, err
}

// warn prints a remark on an instance that leaves the exit status as it is.
func (c *console) warn(in instance.Instance, text string) {
	c.stdout.Flush()
	fmt.Fprintf(c.stderr, "bench: %s: warning: %s\n", shown(in.Name), shown(text))
}

// about returns err as an error about an instance, in the file's own numbering
// where it can be, and marked as a failure if it is a failed check.
func about(in instance.Instance, err error) error {
	if err == nil {
		return nil
	}
	if infeasible, ok := errors.AsType[*solver.InfeasibleError](err); ok {
		return failure{fmt.Errorf("%s: %s", shown(in.Name), infeasible.Numbered(in.Base))}
	}
	if _, ok := errors.AsType[*measure.CheckError](err); ok {
		err = failure{err}
	}
	return fmt.Errorf("%s: %w", shown(in.Name), err)
}
