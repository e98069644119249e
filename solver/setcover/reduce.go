package setcover

// Reductions, repeated until none applies:
//
//   - a column that costs nothing, or is the last of some row, is taken;
//   - a row goes if it holds all the columns of another, since it is covered with that one;
//   - a column goes if another holds all its rows and costs no more.
//
// They keep the optimum and the value of the LP. A line, which is a row or a column, is
// examined again only when it has lost an entry. The comparisons are limited, so that
// the time stays linear in the size of the matrix.

import (
	"math/bits"
	"slices"

	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/pace"
)

const (
	// maxCandidates is the most lines with which one line is compared.
	maxCandidates = 256
	// All comparisons together take at most so many passes over a new matrix, and over
	// one that has been reduced before.
	firstPasses = 32
	laterPasses = 3
)

// lines are the rows or the columns of a matrix under reduction.
type lines struct {
	csr.Lists
	live  []bool
	count []int32 // of the live lines that cross each one
	// bit stands for a live line in the signatures of those across it. A signature has the
	// bit of each crossing line that is live, and perhaps more.
	bit, signature []uint64
	queue          []int32 // the lines to examine
	queued         []bool
	marks          []bool // scratch space, all false between uses
}

func newLines(lists csr.Lists) lines {
	n := lists.Len()
	l := lines{
		Lists: lists, live: slices.Repeat([]bool{true}, n), count: make([]int32, n),
		bit: make([]uint64, n), signature: make([]uint64, n),
		queue: make([]int32, 0, n), queued: make([]bool, n), marks: make([]bool, n),
	}
	for a := range l.count {
		l.count[a] = l.Start[a+1] - l.Start[a]
	}
	return l
}

// sign deals the bits out to the live lines in turn, and adds them to the signatures across.
func (l *lines) sign(across *lines) {
	bit := uint64(1)
	for a, live := range l.live {
		if live {
			l.bit[a] = bit
			for _, b := range l.At(int32(a)) {
				across.signature[b] |= bit
			}
			bit = bits.RotateLeft64(bit, 1)
		}
	}
}

func (l *lines) enqueue(a int32) {
	if !l.queued[a] {
		l.queued[a] = true
		l.queue = append(l.queue, a)
	}
}

// remove deletes line a, and has those across it examined again.
func (l *lines) remove(a int32, across *lines) {
	if !l.live[a] {
		return
	}
	l.live[a] = false
	for _, b := range l.At(a) {
		if across.live[b] {
			across.count[b]--
			across.enqueue(b)
		}
	}
}

// supersets passes each other line that holds all live entries of line a to found, until
// that returns false. It returns its work. Line a must have a live entry.
func (l *lines) supersets(a int32, across *lines, found func(other int32) bool) (work int) {
	var signature uint64
	var candidates []int32
	for _, b := range l.At(a) {
		if across.marks[b] = across.live[b]; across.live[b] {
			signature |= across.bit[b]
			if list := across.At(b); candidates == nil || len(list) < len(candidates) {
				candidates = list
			}
		}
	}
	l.signature[a] = signature
	if len(candidates) > maxCandidates {
		candidates = nil
	}
	for _, other := range candidates {
		if signature&^l.signature[other] != 0 || other == a || !l.live[other] || l.count[other] < l.count[a] {
			continue
		}
		var shared int32
		for _, b := range l.At(other) {
			if across.marks[b] {
				shared++
			}
		}
		work += len(l.At(other))
		if shared == l.count[a] && !found(other) {
			break
		}
	}
	for _, b := range l.At(a) {
		across.marks[b] = false
	}
	return work + len(l.At(a)) + len(candidates)/2
}

// A reduction shrinks a matrix, after its caller has taken and dropped some columns.
type reduction struct {
	m             *matrix
	rows, columns lines
	taken         cover
	passes        int // for comparisons
}

func newReduction(m *matrix) *reduction {
	return &reduction{m: m, rows: newLines(m.rows), columns: newLines(m.columns), passes: laterPasses}
}

// take puts column j into the cover, unless it has gone.
func (r *reduction) take(j int32) {
	if !r.columns.live[j] {
		return
	}
	r.m.add(&r.taken, j)
	for _, i := range r.columns.At(j) {
		r.rows.remove(i, &r.columns)
	}
	r.drop(j)
}

func (r *reduction) drop(j int32) { r.columns.remove(j, &r.rows) }

// examineAll prepares for a matrix that has not been reduced before.
func (r *reduction) examineAll() {
	r.passes = firstPasses
	for i := range r.m.height() {
		r.rows.enqueue(i)
	}
	for j, c := range r.m.cost {
		if r.columns.enqueue(int32(j)); c == 0 && r.columns.count[j] > 0 {
			r.take(int32(j))
		}
	}
}

// finish returns what is left to cover beside r.taken, in which no line is empty. It
// returns nil if there is no cover, or if the search has to stop.
func (r *reduction) finish(w *pace.Counter) *matrix {
	r.rows.sign(&r.columns)
	r.columns.sign(&r.rows)
	allowance := r.passes * r.m.size()
	for len(r.rows.queue)+len(r.columns.queue) > 0 {
		for k := 0; k < len(r.rows.queue); k++ {
			i := r.rows.queue[k]
			if r.rows.queued[i] = false; r.rows.live[i] && r.rows.count[i] == 0 {
				w.Spend(r.m.size())
				return nil
			}
			work := r.examineRow(i, allowance > 0)
			if allowance -= work; !w.Spend(work) {
				return nil
			}
		}
		r.rows.queue = r.rows.queue[:0]
		for _, j := range r.columns.queue {
			r.columns.queued[j] = false
			work := r.examineColumn(j, allowance > 0)
			if allowance -= work; !w.Spend(work) {
				return nil
			}
		}
		r.columns.queue = r.columns.queue[:0]
	}
	if !w.Spend(2*r.m.size() + matrixOverhead) {
		return nil
	}
	return r.m.restrict(marked(r.rows.live), marked(r.columns.live))
}

func (r *reduction) examineRow(i int32, compare bool) (work int) {
	switch {
	case !r.rows.live[i]:
	case r.rows.count[i] == 1:
		for _, j := range r.rows.At(i) {
			r.take(j)
		}
	case compare:
		return r.rows.supersets(i, &r.columns, func(other int32) bool {
			r.rows.remove(other, &r.columns)
			return true
		})
	}
	return 1
}

func (r *reduction) examineColumn(j int32, compare bool) (work int) {
	switch {
	case !r.columns.live[j]:
	case r.columns.count[j] == 0:
		r.drop(j)
	case compare:
		return r.columns.supersets(j, &r.rows, func(other int32) bool {
			if r.m.cost[other] <= r.m.cost[j] {
				r.drop(j)
			} else if r.columns.count[other] == r.columns.count[j] {
				r.drop(other)
			}
			return r.columns.live[j]
		})
	}
	return 1
}
