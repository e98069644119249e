// Package schema ties the fields of a JSON object to Go variables, so that one
// description serves reading and writing alike.
//
// A type describes itself by a [Layout], built from the codecs here. Package
// instance supplies the [Reader] and the [Writer], and with them the syntax, the
// limits, and the line and path in an error.
package schema

import "pdcover/rat"

// Layout ties the fields of a file to one value. It serves one file.
type Layout struct {
	// Fields are read and written in this order, the optional ones last.
	Fields []Field
	// Finish, if not nil, completes the value once its fields are read.
	Finish func() error
	// Opaque says that the fields cannot express this value.
	Opaque bool

	// Hints has advice for a field that people write but that is not one of these.
	Hints map[string]string
	// Note and Warning, if not nil, are called on a valid value that has been read,
	// and return a sentence or "". A warning says that the file may not mean what
	// it says.
	Note, Warning func() string
}

// Field ties a field of a JSON object to a variable.
type Field struct {
	Name     string
	Optional bool
	Omit     bool // it is not written; only for the fields of a [Layout]
	Read     func(Reader)
	Write    func(Writer)
}

// Required returns a field that a file must have.
func Required[T any](name string, v *T, c Codec[T]) Field {
	return Field{Name: name, Read: func(r Reader) { *v = c.Read(r) }, Write: func(w Writer) { c.Write(w, *v) }}
}

// Optional returns a field that a file may leave out, which leaves v as it is.
func Optional[T any](name string, v *T, c Codec[T]) Field {
	f := Required(name, v, c)
	f.Optional = true
	return f
}

// OmitIf returns the field, which is not written if omit is true.
func (f Field) OmitIf(omit bool) Field {
	f.Omit = omit
	return f
}

// Range says which integers a value may be.
type Range int

// The ranges of integers.
const (
	CountRange  Range = iota // 0 to the greatest length of a list
	IndexRange               // a place in a list; it fits an int32
	VertexRange              // any int from 0 on
	SignedRange              // any int
)

// Style says how a list is broken into lines.
type Style bool

// The styles of lists.
const (
	Filled  Style = false // as many entries on a line as fit
	Stacked Style = true  // each entry on a line of its own
)

// Reader reads the next value of a file. Its first error stays: from then on,
// values are zero and lists are empty, so a codec need not check.
type Reader interface {
	Number() rat.Rat
	Integer(Range) int
	Pair(Range) [2]int // not of SignedRange
	Indices() []int32
	// Numbers appends a list of numbers to xs. If nested is not nil, an entry may
	// be a list instead: nested reads it, given its place, and it counts as 0.
	Numbers(xs []rat.Rat, nested func(i int)) []rat.Rat
	// List calls entry to read each entry. In a long list it first calls grow,
	// if that is not nil, with an estimate of how many follow.
	List(entry func(), grow func(n int))
	Object([]Field)
	// Check fails at the value last read, unless err is nil.
	Check(err error)
}

// Writer writes the next value of a file.
type Writer interface {
	Number(rat.Rat)
	Integer(int)
	Pair([2]int)
	Indices([]int32)
	Numbers([]rat.Rat)
	// List calls entry to write each of n entries.
	List(n int, style Style, entry func(i int))
	Object([]Field)
}
