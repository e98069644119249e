// Package export writes a problem as a program for other solvers, in lp_solve's
// LP format or in free MPS. It changes a number only where lp_solve, GLPK, CBC or Clp
// would refuse or misjudge it, and then says so.
package export

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
)

// A format has a writer and a rule for names. The buffer keeps the first error of a
// write, so the writers need not look.
type format struct {
	write func(w *bufio.Writer, p *program)
	names nameRule
}

var formats = map[string]format{"lp": {writeLP, lpNames}, "mps": {writeMPS, mpsNames}}

// Options says what to write.
type Options struct {
	Format string // "lp" or "mps"
	// Truncated selects the truncated LP in place of the integer program.
	Truncated bool
	// Name is the instance's name, for a comment. It may be any text.
	Name string
	// Known is the cost of some solution, or 0. It tells the size of the optimum.
	Known rat.Rat
	// Names and RowNames are those of the elements and of the problem's own constraints,
	// or nil. They too may be any text.
	Names, RowNames []string
	// Constant is added to the objective.
	Constant rat.Rat
	// Remarks are further comments, of one line each.
	Remarks []string
}

// CheckFormat returns an error unless a format has this name.
func CheckFormat(name string) error {
	if _, ok := formats[name]; !ok {
		return fmt.Errorf("unknown format %q: use %s", name, strings.Join(slices.Sorted(maps.Keys(formats)), " or "))
	}
	return nil
}

// Write writes a valid problem, and returns the sentences in which the file says how
// it departs from the exact program. It writes nothing if the program is too large,
// and then returns an error that wraps [solver.ErrTooLarge].
func Write(w io.Writer, p solver.Problem, o Options) (changes []string, err error) {
	if err := CheckFormat(o.Format); err != nil {
		return nil, err
	}
	build, what := integerModel, "integer program"
	if o.Truncated {
		build, what = truncatedModel, "truncated LP"
	}
	m, err := build(p)
	if err != nil {
		return nil, fmt.Errorf("cannot write the %s: %w", what, err)
	}
	columns := "Column xj is element j, counted from 0."
	if m.Decode != nil {
		columns = "The columns are those of an extended formulation, with the same optimum."
		o.Names = nil
	} else if o.Names != nil {
		columns = "The columns are the elements, in order."
	}
	if o.Truncated || len(o.RowNames) != len(m.Rows) {
		o.RowNames = nil
	}
	f := formats[o.Format]
	out := newProgram(m, o)
	renamed := out.name(f.names, o.Names, o.RowNames)
	title := fmt.Sprintf("The %s of the %s instance %s.", what, p.Kind(), quoted(o.Name))
	out.comments = slices.Concat([]string{title, columns}, o.Remarks, out.comments, out.changes, renamed)
	buffer := bufio.NewWriter(w)
	f.write(buffer, out)
	return out.changes, buffer.Flush()
}
