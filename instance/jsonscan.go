package instance

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// decoder reads JSON values whose type its caller knows. It is the [schema.Reader].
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
