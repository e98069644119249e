package lpsolve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lp"
)

// Constants of lp_solve's reference.
const (
	yes, no      = 1, 0
	neutral      = 0    // the verbosity that prints nothing
	scaleNone    = 0    // the program is scaled already
	greaterEqual = 2    // the kind of a constraint
	optimal      = 0    // the only return code of solve that is an optimum
	infinity     = 1e30 // the default of get_infinite
	// negligible is above the default epsel, 1e-12, under which lp_solve itself
	// takes a coefficient for 0.
	negligible = 1e-11
)

// pivotOverhead is the work of a pivot besides its pass over the matrix.
const pivotOverhead = 500

var (
	errMemory = errors.New("lp_solve is out of memory")
	errModel  = errors.New("lp_solve refused the model")
	errAnswer = errors.New("lp_solve returned no usable basis")
)

// failures names the other return codes of solve.
var failures = map[int32]string{
	-2: "out of memory", 1: "sub-optimal", 2: "infeasible", 3: "unbounded", 4: "degenerate",
	5: "numerical failure", 6: "aborted", 7: "timed out", 9: "presolved", 25: "inaccurate",
}

// watch decides when a running solve must stop. The library's own time limit is
// in whole seconds and knows nothing of cancellation.
type watch struct {
	meter effort.Meter
	work  int // of one pivot
	calls int // left before the solve is taken to cycle
}

// watches maps the handle of each running solve to its *watch.
var watches sync.Map

// shouldAbort is called by the library at least once in every pivot.
func shouldAbort(h, _ uintptr) uintptr {
	if entry, ok := watches.Load(handle(h)); ok {
		w := entry.(*watch)
		if w.calls--; w.calls < 0 || w.meter.Spend(w.work) != nil {
			return yes
		}
	}
	return no
}

// Solve implements [lp.Engine]. Each call has a model of its own: the library
// can crash when a solved model is emptied for another use.
func (l *Library) Solve(ctx context.Context, p *lp.Program, start lp.Basis) (lp.Solution, error) {
	m := len(p.Rows)
	n := len(p.Cost)
	if m == 0 || n == 0 {
		// The library does not run without rows and columns.
		return lp.Solution{X: append([]float64(nil), p.Lower...), Y: make([]float64, m)}, nil
	}
	h := l.makeLP(0, int32(n))
	if h == 0 {
		return lp.Solution{}, errMemory
	}
	defer l.deleteLP(h)
	l.setVerbose(h, neutral)
	l.setScaling(h, scaleNone)
	if !l.build(ctx, h, p) {
		return lp.Solution{}, errModel
	}
	if len(start.Columns)+len(start.Upper) > 0 && l.setBasis(h, &encode(start, m, n)[0], yes) == no {
		return lp.Solution{}, errModel
	}
	watches.Store(h, &watch{effort.Of(ctx), pivotOverhead + p.Entries()/lp.EntriesPerUnit, p.PivotLimit()})
	defer watches.Delete(h)
	l.putAbort(h, l.abort, 0)
	code := l.solve(h)

	// get_variables fills n entries. The other two fill 1+m+n: an unused one,
	// then the rows, then the columns.
	x := make([]float64, n)
	duals := make([]float64, 1+m+n)
	variables := make([]int32, 1+m+n)
	basis := lp.Basis{}
	ok := l.getBasis(h, &variables[0], yes) != no
	if ok {
		basis, ok = decode(variables, m, n)
	}
	if code != optimal {
		// The library gives no multipliers then, but its basis has some.
		return lp.Solution{Basis: basis}, fmt.Errorf("lp_solve returned %d (%s)", code, failures[code])
	}
	if !ok || l.getVariables(h, &x[0]) == no || l.getDuals(h, &duals[0]) == no {
		return lp.Solution{}, errAnswer
	}
	return lp.Solution{X: x, Y: duals[1 : 1+m], Basis: basis}, nil
}

// build enters the program. It passes copies, because the library sorts and
// scales the arrays that it is given.
func (l *Library) build(ctx context.Context, h handle, p *lp.Program) bool {
	m := len(p.Rows)
	n := len(p.Cost)
	values := make([]float64, n)
	columns := make([]int32, n)
	for j, c := range p.Cost {
		values[j] = c
		columns[j] = int32(j + 1)
	}
	if l.resizeLP(h, int32(m), int32(n)) == no || l.setRowMode(h, yes) == no ||
		l.setObjective(h, int32(n), &values[0], &columns[0]) == no {
		return false
	}
	for _, row := range p.Rows {
		var count int32
		for k, j := range row.Cols {
			if math.Abs(row.Coefs[k]) > negligible {
				values[count], columns[count] = row.Coefs[k], j+1
				count++
			}
		}
		if ctx.Err() != nil || l.addConstraint(h, count, &values[0], &columns[0], greaterEqual, row.RHS) == no {
			return false
		}
	}
	l.setRowMode(h, no) // it returns whether the mode changed
	for j, upper := range p.Upper {
		if p.Lower[j] == 0 && upper >= infinity {
			continue // the default
		}
		if ctx.Err() != nil || l.setBounds(h, int32(j+1), p.Lower[j], min(upper, infinity)) == no {
			return false
		}
	}
	return true
}

// encode returns a basis as set_basis reads it: an unused entry, the m basic
// variables, then the n others. Rows are 1 to m and columns follow. A variable
// is negated unless it is at its upper bound.
func encode(b lp.Basis, m, n int) []int32 {
	nonbasic := make([]bool, 1+m+n)
	sign := make([]int32, 1+m+n)
	for v := range sign {
		nonbasic[v], sign[v] = v > m, -1
	}
	for k, j := range b.Columns {
		nonbasic[1+m+int(j)], nonbasic[1+b.Rows[k]] = false, true
	}
	for _, j := range b.Upper {
		sign[1+m+int(j)] = 1
	}
	variables := make([]int32, 1, 1+m+n)
	for _, wanted := range []bool{false, true} {
		for v := 1; v <= m+n; v++ {
			if nonbasic[v] == wanted {
				variables = append(variables, sign[v]*int32(v))
			}
		}
	}
	return variables
}

// decode is the inverse of encode. It returns false unless every variable
// appears once.
func decode(variables []int32, m, n int) (b lp.Basis, ok bool) {
	seen := make([]bool, 1+m+n)
	for k, signed := range variables[1:] {
		v := int(max(signed, -signed))
		if v < 1 || v > m+n || seen[v] {
			return lp.Basis{}, false
		}
		seen[v] = true
		switch basic := k < m; {
		case basic && v > m:
			b.Columns = append(b.Columns, int32(v-m-1))
		case !basic && v <= m:
			b.Rows = append(b.Rows, int32(v-1))
		case !basic && signed > 0:
			b.Upper = append(b.Upper, int32(v-m-1))
		}
	}
	return b, true
}
