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
	"strconv"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
)

// formats maps each format's name to its writer. The buffer keeps the first
// error of a write, so the writers need not look.
var formats = map[string]func(w *bufio.Writer, p *program){"lp": writeLP, "mps": writeMPS}

// maxName is the length at which an instance's name is cut. Escaped, it still
// fits the line buffers of lp_solve and GLPK.
const maxName = 100

// Options says what to write.
type Options struct {
	Format string // "lp" or "mps"
	// Truncated selects the truncated LP in place of the integer program.
	Truncated bool
	// Name is the instance's name, for a comment. It may be any text.
	Name string
	// Known is the cost of some solution, or 0. It tells the size of the optimum.
	Known rat.Rat
}

// CheckFormat returns an error unless format is the name of one.
func CheckFormat(format string) error {
	if formats[format] == nil {
		return fmt.Errorf("unknown format %q: use %s", format, strings.Join(slices.Sorted(maps.Keys(formats)), " or "))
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
	name := []rune(o.Name)
	columns := "Column xj is element j, counted from 0."
	if m.Decode != nil {
		columns = "The columns are those of an extended formulation, with the same optimum."
	}
	out := newProgram(m, !o.Truncated, o.Known)
	out.comments = slices.Concat([]string{
		fmt.Sprintf("The %s of the %s instance %s.", what, p.Kind(), strconv.QuoteToASCII(string(name[max(0, len(name)-maxName):]))),
		columns,
	}, out.comments, out.changes)
	buffer := bufio.NewWriter(w)
	formats[o.Format](buffer, out)
	return out.changes, buffer.Flush()
}
