package program

import (
	"pdcover/rat"
	"pdcover/solver/internal/number"
)

// entry is a weight of the matrix. Its index is the element if it is listed under a
// row, and the row if it is listed under an element.
type entry[T any] struct {
	index  int32
	weight T
}

// lists holds many lists in one array.
type lists[E any] struct {
	start   []int32 // list i is entries[start[i]:start[i+1]]
	entries []E
}

func (l *lists[E]) at(i int32) []E { return l.entries[l.start[i]:l.start[i+1]] }

// endList makes a list of the entries that were appended since the last.
func (l *lists[E]) endList() { l.start = append(l.start, int32(len(l.entries))) }

// matrix has a list for each row, or for each element.
type matrix[T any] = lists[entry[T]]

// none is the place of an element that has no list.
const none = -1

// byElement returns n lists. The one at place(e), unless that is none, has the rows that
// element e supplies.
func (p *Problem) byElement(n int, place func(e int32) int32) matrix[rat.Rat] {
	next := make([]int32, n+2)
	for _, r := range p.Rows {
		for e := range p.suppliers(r) {
			if k := place(e); k != none {
				next[k+2]++
			}
		}
	}
	for k := 2; k < len(next); k++ {
		next[k] += next[k-1]
	}
	entries := make([]entry[rat.Rat], next[n+1])
	for i, r := range p.Rows {
		for e, u := range p.suppliers(r) {
			if k := place(e); k != none {
				entries[next[k+1]] = entry[rat.Rat]{int32(i), u}
				next[k+1]++
			}
		}
	}
	return matrix[rat.Rat]{next[:n+1], entries}
}

// byRow lists, for each row, the elements that supply it. size is their total.
func byRow[T number.Number[T]](p *Problem, size int) matrix[T] {
	m := matrix[T]{make([]int32, 1, len(p.Rows)+1), make([]entry[T], 0, size)}
	for _, r := range p.Rows {
		for e, u := range p.suppliers(r) {
			m.entries = append(m.entries, entry[T]{e, number.From[T](u)})
		}
		m.endList()
	}
	return m
}
