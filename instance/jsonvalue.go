package instance

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// codec reads and writes JSON values of one type.
type codec[T any] struct {
	read  func(d *decoder) T
	write func(e *encoder, v T)
}

// field ties a field of a JSON object to a variable.
type field struct {
	name     string
	optional bool
	omit     bool // it is not written, since it has its default value
	read     func(d *decoder)
	write    func(e *encoder)
}

func required[T any](name string, v *T, c codec[T]) field {
	return field{name: name, read: func(d *decoder) { *v = c.read(d) }, write: func(e *encoder) { c.write(e, *v) }}
}

func optional[T any](name string, v *T, c codec[T], omit bool) field {
	f := required(name, v, c)
	f.optional, f.omit = true, omit
	return f
}

var (
	number  = codec[rat.Rat]{(*decoder).number, (*encoder).number}
	signed  = codec[int]{(*decoder).signed, (*encoder).integer}
	count   = bounded[int]("the count", maxElements)
	index   = bounded[int32]("the index", maxElements-1)
	vertex  = bounded[int]("the vertex", math.MaxInt)
	numbers = codec[[]rat.Rat]{
		func(d *decoder) []rat.Rat { return d.appendNumbers(nil) },
		func(e *encoder, xs []rat.Rat) { e.list(len(xs), filled, func(i int) { e.number(xs[i]) }) },
	}
	indices = codec[[]int32]{
		(*decoder).indices,
		func(e *encoder, is []int32) { e.list(len(is), filled, func(i int) { e.integer(int(is[i])) }) },
	}
)

func bounded[T int | int32](what string, limit int) codec[T] {
	return codec[T]{
		func(d *decoder) T { return T(d.integer(what, limit)) },
		func(e *encoder, n T) { e.integer(int(n)) },
	}
}

// fits checks the length of a list.
func (d *decoder) fits(n int) bool {
	if n > maxElements {
		d.fail(pastLimit("a list may have at most %d elements", maxElements))
	}
	return d.ok()
}

// reserve makes room for the entries of the list of numbers that comes next.
func (d *decoder) reserve(xs []rat.Rat) []rat.Rat {
	if n := d.countAhead(',', ']') + 1; d.fits(n) {
		return slices.Grow(xs, n)
	}
	return xs
}

func (d *decoder) appendNumbers(xs []rat.Rat) []rat.Rat {
	xs = d.reserve(xs)
	for i := 0; d.more(i); i++ {
		xs = append(xs, d.number())
		before := len(xs)
		xs = d.appendPlain(xs)
		i += len(xs) - before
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

func (d *decoder) indices() []int32 {
	for i := 0; d.more(i); i++ {
		d.push(d.integer("the index", maxElements-1))
	}
	return d.closeList()
}

// listOf returns the codec of a list of lists or objects.
func listOf[T any](entry codec[T], style listStyle) codec[[]T] {
	return codec[[]T]{
		func(d *decoder) (list []T) {
			start := d.pos
			for i := 0; d.more(i); i++ {
				if i == cap(list) && i >= manyEntries {
					list = slices.Grow(list, min(d.entriesAhead(d.pos-start), maxElements))
				}
				list = append(list, entry.read(d))
				d.fits(len(list))
			}
			return list
		},
		func(e *encoder, list []T) { e.list(len(list), style, func(i int) { entry.write(e, list[i]) }) },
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

// pairsOf returns the codec of a list of pairs.
func pairsOf[T any](end codec[T]) codec[[][2]T] {
	return listOf(codec[[2]T]{
		func(d *decoder) (pair [2]T) {
			n := 0
			for ; d.more(n); n++ {
				pair[min(n, 1)] = end.read(d)
			}
			if n != len(pair) {
				d.failf("a pair has 2 entries, and this list has %d", n)
			}
			return pair
		},
		func(e *encoder, pair [2]T) { e.list(len(pair), filled, func(i int) { end.write(e, pair[i]) }) },
	}, filled)
}

// objectOf returns the codec of an object whose fields are tied to a T. All objects
// pass through one variable, so the codec serves one file and allocates nothing.
func objectOf[T any](fieldsOf func(*T) []field) codec[T] {
	var v, zero T
	fields := fieldsOf(&v)
	return codec[T]{
		func(d *decoder) T { v = zero; d.object(fields); return v },
		func(e *encoder, value T) { v = value; e.object(fields) },
	}
}

// check fails if the value just read has made a problem invalid.
func (d *decoder) check(err error) {
	if invalid, ok := errors.AsType[*solver.InvalidError](err); ok {
		err = errors.New(invalid.Cause) // the path says where
	}
	if err != nil {
		d.fail(err)
	}
}
