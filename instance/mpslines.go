package instance

import (
	"bytes"
	"slices"
	"strings"

	"pdcover/rat"
)

// This file reads the lines within each section of an MPS file.

func (r *mpsReader) objectiveLine() {
	word := bytes.Join(r.fields, []byte(" "))
	if r.section == "OBJNAME" {
		if r.objectiveName = string(word); len(r.rows) > 0 {
			r.failf("OBJNAME must come before ROWS")
		}
		return
	}
	sense := strings.ToLower(string(word))
	r.maximize = slices.Contains([]string{"max", "maximize", "maximise"}, sense)
	if r.sensed = true; !r.maximize && !slices.Contains([]string{"min", "minimize", "minimise"}, sense) {
		r.failf("OBJSENSE is %s; write MIN or MAX", quote(word))
	}
}

func (r *mpsReader) rowLine() {
	kind := bytes.ToUpper(r.fields[0])
	if len(r.fields) != 2 || len(kind) != 1 || !bytes.ContainsAny(kind, "NGLE") {
		r.failf("a line of ROWS should read \"type name\", with the type N, G, L or E")
		return
	}
	name := string(r.fields[1])
	if i, ok := r.rowOf[name]; ok {
		r.failf("the row %s is also on line %d", quote(r.fields[1]), lineAt(r.text, r.rows[i].at))
	}
	if kind[0] == 'N' && r.objective < 0 && (r.objectiveName == "" || r.objectiveName == name) {
		r.objective = len(r.rows)
	}
	r.rowOf[name] = len(r.rows)
	r.rows = append(r.rows, mpsRow{name: legible(r.fields[1]), at: r.mark, kind: kind[0]})
	r.fitsLimit(len(r.rows))
}

func (r *mpsReader) fitsLimit(n int) {
	if n > maxElements {
		r.fail(pastLimit("a program may have at most %d rows, and as many columns", maxElements))
	}
}

// columnLine reads a marker, or "column row value [row value]". A line without the
// column continues the one before.
func (r *mpsReader) columnLine() {
	f := r.fields
	if n := len(f); n >= 2 && n <= 3 && is(f[n-2], "'MARKER'") {
		if r.integers = is(f[n-1], "'INTORG'"); !r.integers && !is(f[n-1], "'INTEND'") {
			r.failf("the marker %s makes it no covering program; only INTORG and INTEND are read", quote(f[n-1]))
		}
		return
	}
	if len(f)%2 == 1 {
		if j, ok := r.columnOf[string(f[0])]; !ok {
			r.columnOf[string(f[0])] = len(r.columns)
			r.columns = append(r.columns, mpsColumn{name: legible(f[0]), at: r.mark, integer: r.integers, lower: new(rat.Rat)})
			r.fitsLimit(len(r.columns))
		} else if j != len(r.columns)-1 {
			r.failf("the column %s began on line %d; keep its lines together", quote(f[0]), lineAt(r.text, r.columns[j].at))
		}
		f = f[1:]
	}
	j := int32(len(r.columns) - 1)
	if j < 0 || len(f) == 0 {
		r.failf("a line of COLUMNS should read \"column row value\"")
	}
	for ; len(f) > 0 && r.ok(); f = f[2:] {
		i, value := r.row(f[0]), r.number(f[1], "an entry")
		if !r.ok() {
			return
		}
		row := &r.rows[i]
		if n := len(row.columns); n > 0 && row.columns[n-1] == j {
			r.failf("the column %q has two entries in the row %q; keep one", r.columns[j].name, row.name)
		}
		row.columns = append(row.columns, j)
		row.entries = append(row.entries, value)
		if i == r.objective {
			r.columns[j].cost = value
		}
	}
}

// sideLine reads "[vector] row value [row value]" of RHS or RANGES.
func (r *mpsReader) sideLine() {
	f := r.fields
	if len(f)%2 == 1 {
		r.vector(f[0])
		f = f[1:]
	}
	for ; len(f) > 0 && r.ok(); f = f[2:] {
		i, value := r.row(f[0]), r.number(f[1], "a value")
		if !r.ok() {
			return
		}
		side := &r.rows[i].rhs
		if r.section == "RANGES" {
			side = &r.rows[i].ranged
		} else if i == r.objective {
			r.constant = value.Neg()
		}
		if *side != nil {
			r.failf("the row %s has two values in %s; keep one", quote(f[0]), r.section)
		}
		*side = &value
	}
}

// boundLine reads "type [vector] column [value]".
func (r *mpsReader) boundLine() {
	kind, f := strings.ToUpper(string(r.fields[0])), r.fields[1:]
	valued := slices.Contains([]string{"UP", "LO", "FX", "LI", "UI"}, kind)
	if !valued && len(f) == 2 { // "BV column 1" has a value that is not needed
		_, first := r.columnOf[string(f[0])]
		_, second := r.columnOf[string(f[1])]
		valued = first && !second
	}
	if len(f) == 3 || len(f) == 2 && !valued {
		r.vector(f[0])
		f = f[1:]
	}
	if len(f) == 0 || len(f) > 2 || valued && len(f) == 1 {
		r.failf("a line of BOUNDS should read \"type vector column value\"")
		return
	}
	j, ok := r.columnOf[string(f[0])]
	if !ok {
		r.failf("%s is not a column of the section COLUMNS", quote(f[0]))
		return
	}
	c := &r.columns[j]
	c.bounded = true
	c.integer = c.integer || kind == "BV" || kind == "LI" || kind == "UI"
	switch kind {
	case "UP", "UI":
		c.upper = r.bound(f[1], 1)
	case "LO", "LI":
		c.lower = r.bound(f[1], -1)
	case "FX":
		c.lower = r.bound(f[1], 0)
		c.upper = c.lower
	case "BV":
		c.lower, c.upper = new(rat.Int(0)), new(rat.Int(1))
	case "FR":
		c.lower, c.upper = nil, nil
	case "MI":
		c.lower = nil
	case "PL":
		c.upper = nil
	case "SC", "SI":
		r.failf("the column %q makes it no covering program: it is semi-continuous", c.name)
	default:
		r.failf("%s is no type of bound; write UP, LO, FX, BV, LI, UI, FR, MI or PL", quote(r.fields[0]))
	}
}

// vector checks that a section has only one, since solvers disagree about the others.
func (r *mpsReader) vector(name []byte) {
	if first, ok := r.setOf[r.section]; !ok {
		r.setOf[r.section] = string(name)
	} else if first != string(name) {
		r.failf("%s has a second vector, %s, after %s; keep one", r.section, quote(name), quote([]byte(first)))
	}
}

func (r *mpsReader) row(name []byte) int {
	i, ok := r.rowOf[string(name)]
	if !ok {
		r.failf("%s is not a row of the section ROWS", quote(name))
	} else if r.objective < 0 && r.objectiveName != "" {
		r.failf("OBJNAME names %q, which is no row of the type N", r.objectiveName)
	}
	return i
}

// mpsInfinity is the least number that stands for infinity in a bound or a side.
var mpsInfinity = rat.Int(1e15).Mul(rat.Int(1e15))

// number reads a number, whose exponent may have Fortran's D.
func (r *mpsReader) number(field []byte, what string) rat.Rat {
	if i := bytes.IndexAny(field, "dD"); i > 0 && (isDigit(field[i-1]) || field[i-1] == '.') {
		field = slices.Concat(field[:i], []byte("e"), field[i+1:])
	}
	return r.parseNumber(field, what)
}

// bound reads a bound, which is nil if it is the infinity of the given sign.
func (r *mpsReader) bound(field []byte, sign int) *rat.Rat {
	var x rat.Rat
	switch word := bytes.TrimLeft(field, "+-"); {
	case !is(word, "inf") && !is(word, "infinity"):
		x = r.number(field, "a bound")
	case field[0] == '-':
		x = mpsInfinity.Neg()
	default:
		x = mpsInfinity
	}
	if !isInfinite(x) {
		return &x
	}
	if x.Sign() != sign {
		r.failf("the bound %s leaves the column no value", quote(field))
	}
	return nil
}

func isInfinite(x rat.Rat) bool { return !rat.Max(x, x.Neg()).Less(mpsInfinity) }
