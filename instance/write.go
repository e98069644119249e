package instance

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"pdcover/internal/schema"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// Write writes a problem in the JSON format, from which [Read] gives it back
// exactly. A problem that the format has no fields for, such as one given by Go
// functions, is written as the explicit system or product that lists the rows of its
// view. The error then wraps [solver.ErrTooLarge] if those are too many.
func Write(w io.Writer, p solver.Problem) error { return WriteNamed(w, p, nil) }

// WriteNamed is like [Write], and adds a name for each element unless names is nil.
func WriteNamed(w io.Writer, p solver.Problem, names []string) error {
	if w == nil {
		return errors.New("there is nowhere to write the problem")
	}
	if err := solver.Validate(p); err != nil {
		return err
	}
	if err := oneNameEach(names, p); err != nil {
		return err
	}
	l, ok := layoutOf(p)
	if !ok {
		view, err := p.View()
		if err != nil {
			return err
		}
		if p, err = explicit.FromView(view); err != nil {
			return err
		}
		l, _ = layoutOf(p)
	}
	e := &encoder{w: w, indent: 1}
	e.buf = fmt.Appendf(nil, "{\n  \"format\": \"%s%d\",\n  \"problem\": %q", jsonFamily, jsonVersion, p.Kind())
	for _, f := range l.Fields {
		if !f.Omit {
			e.buf = append(e.buf, ',')
			e.newLine()
			e.field(&f)
		}
	}
	if names != nil {
		e.buf = append(e.buf, ',')
		e.newLine()
		e.names(names)
	}
	e.buf = append(e.buf, "\n}\n"...)
	e.flush()
	return e.err
}

// encoder is the [schema.Writer]. It writes JSON for people to read: a field, a set or
// a row on each line, and long lists of numbers in lines of about lineWidth.
type encoder struct {
	w      io.Writer
	err    error
	buf    []byte
	lineAt int // where in buf the line began
	indent int
	depth  int // how many lists are open
}

const (
	lineWidth = 92
	flushAt   = 64 << 10
)

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.w.Write(e.buf)
	}
	e.buf = e.buf[:0]
}

func (e *encoder) newLine() {
	if len(e.buf) >= flushAt {
		e.flush()
	}
	e.buf = append(e.buf, '\n')
	e.lineAt = len(e.buf)
	for range e.indent {
		e.buf = append(e.buf, ' ', ' ')
	}
}

func (e *encoder) Integer(n int) { e.buf = strconv.AppendInt(e.buf, int64(n), 10) }

// Number writes an integer or a short decimal as a JSON number, and any other
// fraction as a string.
func (e *encoder) Number(x rat.Rat) {
	if n, ok := x.Int64(); ok {
		e.buf = strconv.AppendInt(e.buf, n, 10)
		return
	}
	if !fitsDigits(x) && e.err == nil {
		e.err = errDigits
	}
	if x.IsInt() {
		e.buf, _ = x.AppendText(e.buf)
	} else if !e.decimal(x) {
		e.buf, _ = x.AppendText(append(e.buf, '"'))
		e.buf = append(e.buf, '"')
	}
}

// decimal writes a fraction as a decimal, if that has few enough digits for a
// program that reads it as a float64 to write it back unchanged.
func (e *encoder) decimal(x rat.Rat) bool {
	const largest = 1e15
	num, den, ok := x.Frac64()
	if !ok || largest%den != 0 {
		return false
	}
	scale := int64(10)
	for scale%den != 0 {
		scale *= 10
	}
	if math.Abs(float64(num))*float64(scale/den) >= largest {
		return false
	}
	if num < 0 {
		e.buf, num = append(e.buf, '-'), -num
	}
	e.buf = strconv.AppendInt(e.buf, num/den, 10)
	point := len(e.buf)
	e.buf = strconv.AppendInt(e.buf, scale+num%den*(scale/den), 10) // a 1, then the places
	e.buf[point] = '.'
	return true
}

// List writes n entries. A filled list inside another has no spaces, and one of two
// entries is never broken.
func (e *encoder) List(n int, style schema.Style, entry func(i int)) {
	e.buf = append(e.buf, '[')
	e.indent++
	e.depth++
	for i := 0; i < n && e.err == nil; i++ {
		if i > 0 {
			e.buf = append(e.buf, ',')
		}
		if style == schema.Stacked || i > 0 && n > 2 && len(e.buf)-e.lineAt >= lineWidth {
			e.newLine()
		} else if i > 0 && e.depth == 1 {
			e.buf = append(e.buf, ' ')
		}
		entry(i)
	}
	e.indent--
	e.depth--
	if style == schema.Stacked && n > 0 {
		e.newLine()
	}
	e.buf = append(e.buf, ']')
}

func (e *encoder) Numbers(xs []rat.Rat) {
	e.List(len(xs), schema.Filled, func(i int) { e.Number(xs[i]) })
}

func (e *encoder) Indices(is []int32) {
	e.List(len(is), schema.Filled, func(i int) { e.Integer(int(is[i])) })
}

func (e *encoder) Pair(pair [2]int) {
	e.List(len(pair), schema.Filled, func(i int) { e.Integer(pair[i]) })
}

func (e *encoder) Object(fields []schema.Field) {
	e.buf = append(e.buf, '{')
	for i := range fields {
		if i > 0 {
			e.buf = append(e.buf, ',', ' ')
		}
		e.field(&fields[i])
	}
	e.buf = append(e.buf, '}')
}

func (e *encoder) field(f *schema.Field) {
	e.buf = append(append(append(e.buf, '"'), f.Name...), '"', ':', ' ')
	f.Write(e)
}
