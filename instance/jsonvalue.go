package instance

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"

	"pdcover/internal/schema"
	"pdcover/internal/suggest"
	"pdcover/rat"
	"pdcover/solver"
)

// Number reads a number, bare or in a string.
func (d *decoder) Number() rat.Rat {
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

// bounded reads a whole number from 0 to limit.
func (d *decoder) bounded(what string, limit int) int {
	start := d.pos
	if n := d.plain(); n >= 0 && n <= limit {
		return n
	}
	d.pos = start
	return d.whole(d.Number(), what, limit)
}

// ranges says what a message calls an integer of each range, and how large it may be.
var ranges = [...]struct {
	what  string
	limit int
}{
	schema.CountRange:  {"the count", maxElements},
	schema.IndexRange:  {"the index", maxElements - 1},
	schema.VertexRange: {"the vertex", math.MaxInt},
}

// Integer reads a whole number in a range.
func (d *decoder) Integer(within schema.Range) int {
	if within != schema.SignedRange {
		return d.bounded(ranges[within].what, ranges[within].limit)
	}
	x := d.Number()
	if x.Sign() < 0 {
		return -d.whole(x.Neg(), "the magnitude", math.MaxInt)
	}
	return d.whole(x, "the value", math.MaxInt)
}

// Pair reads a list of two whole numbers, in a range that starts at 0.
func (d *decoder) Pair(within schema.Range) (pair [2]int) {
	n := 0
	for ; d.more(n); n++ {
		pair[min(n, 1)] = d.bounded(ranges[within].what, ranges[within].limit)
	}
	if n != len(pair) {
		d.failf("a pair has 2 entries, and this list has %d", n)
	}
	return pair
}

// Indices reads a list of indices.
func (d *decoder) Indices() []int32 {
	for i := 0; d.more(i); i++ {
		d.push(d.bounded("the index", maxElements-1))
	}
	return d.closeList()
}

// fits checks the length of a list.
func (d *decoder) fits(n int) bool {
	if n > maxElements {
		d.fail(pastLimit("a list may have at most %d elements", maxElements))
	}
	return d.ok()
}

// Numbers appends a list of numbers to xs, as [schema.Reader] describes.
func (d *decoder) Numbers(xs []rat.Rat, nested func(i int)) []rat.Rat {
	if n := d.countAhead(',', ']') + 1; d.fits(n) {
		xs = slices.Grow(xs, n)
	}
	for start := len(xs); d.more(len(xs) - start); {
		var x rat.Rat
		if nested != nil && d.peek() == '[' {
			nested(len(xs) - start)
		} else {
			x = d.Number()
		}
		xs = d.appendPlain(append(xs, x))
		d.fits(len(xs) - start)
	}
	return xs
}

// appendPlain reads on in a list for as long as each comma is followed by a few
// digits and nothing else.
func (d *decoder) appendPlain(xs []rat.Rat) []rat.Rat {
	text, pos, mark := d.text, d.pos, d.mark
	for text[pos] == ',' {
		start := pos + 1
		if text[start] == ' ' {
			start++
		}
		n, end := digits(text, start)
		if n < 0 || !endsLiteral[text[end]] {
			break
		}
		xs, pos, mark = append(xs, rat.Int(int64(n))), end, start
	}
	d.pos, d.mark = pos, mark
	return xs
}

// List reads a list of lists or objects, as [schema.Reader] describes.
func (d *decoder) List(entry func(), grow func(n int)) {
	start, room := d.pos, manyEntries
	for i := 0; d.more(i); i++ {
		if i == room && grow != nil {
			n := min(d.entriesAhead(d.pos-start), maxElements)
			grow(n)
			room += max(n, room) // so that even wrong estimates are few
		}
		entry()
		d.fits(i + 1)
	}
}

// manyEntries is the length from which it pays to count a list's entries ahead.
const manyEntries = 1 << 10

// entriesAhead estimates how many entries follow in a list that has taken so many
// bytes. A list of lists ends before the next field's name. The end of a list of
// objects is not as cheap to find, so those are counted some way ahead.
func (d *decoder) entriesAhead(taken int) int {
	const growth = 7
	if d.peek() == '{' {
		return bytes.Count(d.text[d.pos:min(len(d.text), d.pos+growth*taken)], []byte("{"))
	}
	return d.countAhead('[', ':')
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

// fieldSet records which fields of an object have been seen.
type fieldSet uint32

// lookUp returns which of the fields has the name, in any letter case, and adds it to
// seen. It fails on a name that was seen before, or that is unknown: then with its
// hint, if it has one.
func (d *decoder) lookUp(fields []schema.Field, hints map[string]string, name []byte, seen *fieldSet) int {
	i := 0
	for i < len(fields) && string(name) != fields[i].Name { // as it nearly always is spelt
		i++
	}
	if i == len(fields) {
		i = slices.IndexFunc(fields, func(f schema.Field) bool { return is(name, f.Name) })
	}
	if i < 0 {
		names := make([]string, len(fields))
		for i, f := range fields {
			names[i] = f.Name
		}
		if hint, ok := hints[strings.ToLower(string(name))]; ok {
			d.failf("unknown field %s; %s", quote(name), hint)
		}
		d.fail(suggest.Unknown("field", legible(name), names))
		return 0
	}
	if *seen&(1<<i) != 0 {
		d.failf("the field %q is repeated; keep one", fields[i].Name)
	}
	*seen |= 1 << i
	return i
}

// value reads a field's value. A null stands for an optional field that is absent.
func (d *decoder) value(f *schema.Field) {
	if !f.Optional || !d.null() {
		f.Read(d)
	}
	d.within(f.Name)
}

// Object reads an object with the given fields, in any order.
func (d *decoder) Object(fields []schema.Field) {
	var seen fieldSet
	for name, ok := d.member(true); ok; name, ok = d.member(false) {
		if i := d.lookUp(fields, nil, name, &seen); d.ok() {
			d.value(&fields[i])
		}
	}
	for i := range fields {
		if seen&(1<<i) == 0 && !fields[i].Optional {
			d.missing(fields[i].Name)
		}
	}
}

func (d *decoder) missing(name string) { d.failf("the field %q is missing; add it", name) }

// Check fails if the value just read has made a problem invalid.
func (d *decoder) Check(err error) {
	if invalid, ok := errors.AsType[*solver.InvalidError](err); ok {
		err = errors.New(invalid.Cause) // the path says where
	}
	if err != nil {
		d.fail(err)
	}
}
