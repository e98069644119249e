package instance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"pdcover/internal/suggest"
	"pdcover/rat"
)

// decoder reads JSON values whose type its caller knows.
//
// It stands in for encoding/json, which allocates for each exact number, lets a
// repeated field pass, and cannot say on which line a value stands. It accepts more
// than JSON in one respect: a number may be spelt in any way that [rat.Parse] reads.
type decoder struct {
	cursor
	// path leads to the value at fault. It is built while the calls return.
	path string
}

// endsLiteral holds the bytes that end a number or a keyword.
var endsLiteral = byteSet(" \t\n,:[]{}\"")

// peek moves to the next byte that is not a space, and returns it, or 0 at the end.
func (d *decoder) peek() byte {
	for {
		if c := d.text[d.pos]; c > ' ' || !spaces[c] {
			d.mark = d.pos
			return c
		}
		if d.atEnd() {
			return 0
		}
		d.pos++
	}
}

// accept moves past c if that comes next.
func (d *decoder) accept(c byte) bool {
	if d.text[d.pos] != c && d.peek() != c {
		return false
	}
	d.pos++
	return true
}

// unexpected fails because something else stands where want should.
func (d *decoder) unexpected(want string) {
	c := d.peek()
	if d.atEnd() {
		d.failf("the file ends where %s should stand; it is cut short, or a bracket is missing", want)
		return
	}
	found := d.literal()
	if len(found) == 0 {
		found = []byte{c}
	}
	d.failf("%s stands where %s should", quote(found), want)
}

func (d *decoder) literal() []byte {
	start := d.pos
	for !endsLiteral[d.text[d.pos]] {
		d.pos++
	}
	return d.text[start:d.pos]
}

// null moves past a null if one comes next.
func (d *decoder) null() bool {
	if d.peek() != 'n' || !bytes.HasPrefix(d.text[d.pos:], []byte("null")) {
		return false
	}
	d.pos += len("null")
	return true
}

// quoted reads a string, which is called want if something else stands there.
func (d *decoder) quoted(want string) []byte {
	if d.peek() != '"' {
		d.unexpected(want)
		return nil
	}
	start, escaped := d.pos, false
	for d.pos++; d.text[d.pos] != '"'; d.pos++ {
		if d.text[d.pos] == '\\' {
			escaped = true
			d.pos++
		}
		if d.text[d.pos] == '\n' {
			d.failf("a string is not closed on its line; the file is cut short, or a quotation mark is missing")
			return nil
		}
	}
	d.pos++
	if !escaped {
		return d.text[start+1 : d.pos-1]
	}
	var s string
	if err := json.Unmarshal(d.text[start:d.pos], &s); err != nil {
		d.fail(err)
	}
	return []byte(s)
}

// plain reads the next value if it is a few digits and nothing else, as nearly all
// values are. Otherwise it returns -1.
func (d *decoder) plain() int {
	text, pos := d.text, d.pos
	if text[pos] == ' ' {
		pos++
	}
	n, end := digits(text, pos)
	if n < 0 || !endsLiteral[text[end]] {
		return -1
	}
	d.mark, d.pos = pos, end
	return n
}

// number reads a number, bare or in a string.
func (d *decoder) number() rat.Rat {
	if n := d.plain(); n >= 0 {
		return rat.Int(int64(n))
	}
	switch c := d.peek(); {
	case c == '"':
		return d.parseNumber(bytes.TrimSpace(d.quoted("a number")), "the value")
	case d.atEnd() || endsLiteral[c]:
		d.unexpected("a number")
		return rat.Rat{}
	}
	return d.parseNumber(d.literal(), "the value")
}

// integer reads a whole number from 0 to limit.
func (d *decoder) integer(what string, limit int) int {
	start := d.pos
	if n := d.plain(); n >= 0 && n <= limit {
		return n
	}
	d.pos = start
	return d.whole(d.number(), what, limit)
}

// signed reads a whole number of either sign.
func (d *decoder) signed() int {
	x := d.number()
	if x.Sign() < 0 {
		return -d.whole(x.Neg(), "the magnitude", math.MaxInt)
	}
	return d.whole(x, "the value", math.MaxInt)
}

// more moves to entry i of a list, and reports whether there is one. It is the
// condition of a loop over the list, and adds the entry at fault to the path.
func (d *decoder) more(i int) bool {
	if i > 0 && d.text[d.pos] == ',' && d.text[d.pos+1]-'0' <= 9 {
		d.pos++
		return true
	}
	if i > 0 && !d.ok() {
		d.path = fmt.Sprintf("[%d]%s", i-1, d.path)
		return false
	}
	return d.step(i == 0, '[', ']', "a list […]")
}

// step moves to the first or the next entry of a list or an object, and reports
// whether there is one.
func (d *decoder) step(first bool, opener, closer byte, want string) bool {
	switch {
	case first && !d.accept(opener):
		d.unexpected(want)
		return false
	case first:
		return !d.accept(closer)
	case d.accept(closer):
		return false
	case !d.accept(','):
		d.unexpected(fmt.Sprintf("a comma or %q", string(closer)))
		return false
	case d.peek() == closer:
		d.failf("a comma stands before the closing %q; remove it", string(closer))
		return false
	}
	return true
}

// member moves to the value of an object's first or next field, and returns the
// field's name. It returns false after the last.
func (d *decoder) member(first bool) ([]byte, bool) {
	if !d.step(first, '{', '}', "an object {…}") {
		return nil, false
	}
	name := d.quoted("a field's name in quotation marks")
	if !d.accept(':') {
		d.unexpected("a colon")
	}
	return name, d.ok()
}

// within adds a field to the path, if reading it has failed.
func (d *decoder) within(name string) {
	if !d.ok() {
		d.path = "." + name + d.path
	}
}

// fieldSet records which fields of an object have been seen.
type fieldSet uint32

// lookUp returns which of the fields has the name, and adds it to seen. It fails on
// a name that is unknown or was seen before.
func (d *decoder) lookUp(fields []field, name []byte, seen *fieldSet) int {
	i := slices.IndexFunc(fields, func(f field) bool { return string(name) == f.name || is(name, f.name) })
	if i < 0 {
		names := make([]string, len(fields))
		for i, f := range fields {
			names[i] = f.name
		}
		d.failf("%w The fields here are %s", suggest.Unknown("field", legible(name), names), strings.Join(names, ", "))
		return 0
	}
	if *seen&(1<<i) != 0 {
		d.failf("the field %q is repeated; keep one", fields[i].name)
	}
	*seen |= 1 << i
	return i
}

// value reads a field's value. A null stands for an optional field that is absent.
func (d *decoder) value(f *field) {
	if !f.optional || !d.null() {
		f.read(d)
	}
	d.within(f.name)
}

// object reads an object with the given fields, in any order.
func (d *decoder) object(fields []field) {
	var seen fieldSet
	for name, ok := d.member(true); ok; name, ok = d.member(false) {
		if i := d.lookUp(fields, name, &seen); d.ok() {
			d.value(&fields[i])
		}
	}
	for i := range fields {
		if seen&(1<<i) == 0 && !fields[i].optional {
			d.missing(fields[i].name)
		}
	}
}

func (d *decoder) missing(name string) { d.failf("the field %q is missing; add it", name) }

// structural holds the bytes that skip must look at.
var structural = byteSet("\n[]{}\"")

// skip moves past a value, and checks no more than that its brackets are closed.
func (d *decoder) skip() {
	for depth := 0; d.ok(); {
		switch c := d.peek(); {
		case d.atEnd() || depth == 0 && (c == ']' || c == '}' || c == ',' || c == ':'):
			d.unexpected("a value or a closing bracket")
		case c == '"':
			d.quoted("a string")
		case c == '[' || c == '{':
			if d.pos, depth = d.pos+1, depth+1; depth > maxNesting {
				d.fail(pastLimit("the nesting of lists and objects may be at most %d deep", maxNesting))
			}
		case c == ']' || c == '}':
			d.pos, depth = d.pos+1, depth-1
		case depth == 0:
			d.literal()
		default:
			for !structural[d.text[d.pos]] {
				d.pos++
			}
		}
		if depth == 0 {
			return
		}
	}
}

// countAhead returns how often c occurs before the next stop. It sizes a list
// before that is read, at a small part of the cost of reading it.
func (d *decoder) countAhead(c, stop byte) int {
	rest := d.text[d.pos:]
	if end := bytes.IndexByte(rest, stop); end >= 0 {
		rest = rest[:end]
	}
	return min(bytes.Count(rest, []byte{c}), len(rest)/2)
}
