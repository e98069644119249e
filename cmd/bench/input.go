package main

import (
	"errors"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strconv"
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

// load returns the instances in a file, or on standard input if path is "-".
func (c *console) load(path string, o *instance.Options) ([]instance.Instance, error) {
	if path == "-" {
		return instance.Read(c.stdin, "stdin", *o)
	}
	hugepage.Prepare(path)
	return instance.ReadFile(path, *o)
}

// read is load, and prints the reader's warnings.
func (c *console) read(path string, o *instance.Options) ([]instance.Instance, error) {
	instances, err := c.load(path, o)
	for _, in := range instances {
		c.warnAbout(in)
	}
	return instances, err
}

func (c *console) warnAbout(in instance.Instance) {
	for _, warning := range in.Warnings {
		c.warn(in, warning)
	}
}

// warn prints a remark on an instance that leaves the exit status as it is.
func (c *console) warn(in instance.Instance, text string) {
	c.stdout.Flush()
	fmt.Fprintf(c.stderr, "bench: %s: warning: %s\n", shown(in.Name), shown(text))
}

// about returns err as an error about an instance, in the file's own names or
// numbers where it can be, and marked as a failure if it is a failed check.
func about(in instance.Instance, err error) error {
	if err == nil {
		return nil
	}
	if infeasible, ok := errors.AsType[*solver.InfeasibleError](err); ok {
		return failure{fmt.Errorf("%s: %s", shown(in.Name), in.Infeasible(infeasible))}
	}
	if _, ok := errors.AsType[*measure.CheckError](err); ok {
		err = failure{err}
	}
	return fmt.Errorf("%s: %w%s", shown(in.Name), err, legend(in, err.Error()))
}

// The checks of a solution or a certificate count from 0, and refer to an element or a
// constraint in these ways.
var (
	elementMention = regexp.MustCompile(`\b(?:x\[|column )(\d+)\]?`)
	rowMention     = regexp.MustCompile(`x is not feasible: ((?:element|row) (\d+))`)
)

// legend returns the name of the element or constraint that a message blames, in
// brackets, or "".
func legend(in instance.Instance, message string) string {
	explain := func(mention, number string, names []string) string {
		if i, err := strconv.Atoi(number); err == nil && i < len(names) {
			return fmt.Sprintf(" (%s is %q)", mention, names[i])
		}
		return ""
	}
	if match := rowMention.FindStringSubmatch(message); match != nil && in.RowNames != nil {
		return explain(match[1], match[2], in.RowNames)
	}
	if match := elementMention.FindStringSubmatch(message); match != nil {
		return explain(match[0], match[1], in.Names)
	}
	return ""
}
