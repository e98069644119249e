package schema

import (
	"slices"

	"pdcover/rat"
)

// Codec reads and writes JSON values of one type.
type Codec[T any] struct {
	Read  func(Reader) T
	Write func(Writer, T)
}

// The codecs of numbers, and of lists of them.
var (
	Number  = Codec[rat.Rat]{Reader.Number, Writer.Number}
	Numbers = Codec[[]rat.Rat]{func(r Reader) []rat.Rat { return r.Numbers(nil, nil) }, Writer.Numbers}

	Count  = integer[int](CountRange)
	Index  = integer[int32](IndexRange)
	Vertex = integer[int](VertexRange)
	Signed = integer[int](SignedRange)

	Indices     = Codec[[]int32]{Reader.Indices, Writer.Indices}
	IndexPairs  = pairs[int32](IndexRange)
	VertexPairs = pairs[int](VertexRange)
)

func integer[T int | int32](within Range) Codec[T] {
	return Codec[T]{
		func(r Reader) T { return T(r.Integer(within)) },
		func(w Writer, n T) { w.Integer(int(n)) },
	}
}

func pairs[T int | int32](within Range) Codec[[][2]T] {
	return list(Filled, Codec[[2]T]{
		func(r Reader) [2]T {
			pair := r.Pair(within)
			return [2]T{T(pair[0]), T(pair[1])}
		},
		func(w Writer, pair [2]T) { w.Pair([2]int{int(pair[0]), int(pair[1])}) },
	})
}

// ListOf returns the codec of a list of lists or objects, each on a line of its own.
func ListOf[T any](entry Codec[T]) Codec[[]T] { return list(Stacked, entry) }

func list[T any](style Style, entry Codec[T]) Codec[[]T] {
	return Codec[[]T]{
		func(r Reader) (all []T) {
			r.List(func() { all = append(all, entry.Read(r)) }, func(n int) { all = slices.Grow(all, n) })
			return all
		},
		func(w Writer, all []T) { w.List(len(all), style, func(i int) { entry.Write(w, all[i]) }) },
	}
}

// ObjectOf returns the codec of an object whose fields are tied to a T. All objects
// pass through one variable, so the codec serves one file and allocates nothing.
func ObjectOf[T any](fieldsOf func(*T) []Field) Codec[T] {
	var v, zero T
	fields := fieldsOf(&v)
	return Codec[T]{
		func(r Reader) T {
			v = zero
			r.Object(fields)
			return v
		},
		func(w Writer, value T) {
			v = value
			w.Object(fields)
		},
	}
}
