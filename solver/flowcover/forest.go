package flowcover

import (
	"iter"
	"math/bits"

	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/number"
)

const (
	firstShift = 3 // the items of the first class have up to 2^firstShift edges
	classBits  = 2 // those of each further class, up to 2^classBits times as many
)

// none stands for no item, or no edge.
const none = -1

// sizes shapes the forest. No exact result depends on it.
type sizes struct {
	leaf int32 // the most items in a leaf
	list int32 // the most items in a cell that is kept as a list, and not as a tree
}

var defaultSizes = sizes{leaf: 8, list: 192}

// forest groups items with similar spans, in k-d trees over their two ends.
//
// Items fall into classes by length. For each class the line is cut into cells as long
// as its longest items can be, and there is a tree for the items that start in each
// cell. A position then meets two trees of each class, and short items are reached
// without a descent from a common root. A cell with few items is only a list: it is
// cheaper to pass every raise on to them.
type forest[T number.Number[T]] struct {
	sizes
	items    []item[T] // those under a node are consecutive
	nodes    []node[T]
	classes  []class
	roots    []int32 // the root for each cell of each class; 0 if there is none
	widest   int32   // the greatest length of a node's span
	hasTrees bool    // some root is not a list
}

type class struct {
	shift     int   // log₂ of a cell's length
	firstCell int32 // in roots
}

// node holds lower bounds on the slacks of its items, and on the times at which they are
// tight. See [greedy.raise].
type node[T any] struct {
	span              // the least that holds the spans of its items
	first, size int32 // the items of a leaf; in other nodes, the first of two children and 0

	list   bool  // a root whose items are listed; it has no bound on the slack
	raises int32 // the number of raises that y and slack take into account
	phase  int32 // in which time holds
	y      T     // Y over the span
	slack  candidate[T]
	time   candidate[T]
}

// candidate is an item with its slack, or with the time at which it is tight.
type candidate[T any] struct {
	value T
	id    int32 // breaks ties
	index int32 // in items, or none
}

// precedes reports whether a comes before b. A candidate without an item comes last.
func precedes[T number.Number[T]](a, b *candidate[T]) bool {
	if a.index == none || b.index == none {
		return a.index != none
	}
	by := a.value.Cmp(b.value)
	return by < 0 || by == 0 && a.id < b.id
}

// newForest builds the forest on a line of n positions, in O(log n) passes over the items.
func newForest[T number.Number[T]](items []item[T], n int, s sizes) forest[T] {
	f := forest[T]{sizes: s}
	var all []class
	var cells int32
	for shift := firstShift; len(all) == 0 || n > 1<<(shift-classBits); shift += classBits {
		all = append(all, class{shift, cells})
		cells = cells + int32(n>>shift) + 1
	}
	used := make([]bool, len(all))
	byCell := csr.Group(int(cells), func(add func(cell, index int32)) {
		for i := range items {
			at := items[i].span
			c := max(bits.Len32(uint32(at.to-at.from))-firstShift+classBits-1, 0) / classBits
			used[c] = true
			add(all[c].firstCell+at.from>>all[c].shift, int32(i))
		}
	})
	for c := range all {
		if used[c] {
			f.classes = append(f.classes, all[c])
		}
	}
	f.items = make([]item[T], len(items))
	for k, i := range byCell.Items {
		f.items[k] = items[i]
	}
	nodes := 1
	for cell := range cells {
		if size := int32(len(byCell.At(cell))); size > f.list {
			nodes += int(4 * size / f.leaf) // an estimate
		} else if size > 0 {
			nodes++
		}
	}
	f.roots = make([]int32, cells)
	f.nodes = make([]node[T], 1, nodes)
	for cell := range cells {
		first, end := byCell.Start[cell], byCell.Start[cell+1]
		if first == end {
			continue
		}
		root := int32(len(f.nodes))
		f.roots[cell] = root
		f.nodes = append(f.nodes, node[T]{span: f.items[first].span, first: first, size: end - first, list: true})
		if end-first > f.list {
			f.buildTree(root, first, end)
			f.hasTrees = true
		}
		n := &f.nodes[root]
		for i := first; n.list && i < end; i++ {
			it := &f.items[i]
			it.key = it.cost
			it.state = listed
			n.span = n.span.union(it.span)
		}
		f.widest = max(f.widest, n.to-n.from+1)
	}
	return f
}

// rootsAt yields the roots whose spans hold a position, each after its index in nodes.
func (f *forest[T]) rootsAt(position int32) iter.Seq2[int32, *node[T]] {
	return func(yield func(int32, *node[T]) bool) {
		for _, c := range f.classes {
			last := position >> c.shift
			for _, root := range f.roots[c.firstCell+max(last-1, 0) : c.firstCell+last+1] {
				if root != 0 && f.nodes[root].has(position) && !yield(root, &f.nodes[root]) {
					return
				}
			}
		}
	}
}

// buildTree makes node v of items[first:end]. It halves the range of whichever end varies
// more, so the depth is logarithmic in the length of the line.
func (f *forest[T]) buildTree(v, first, end int32) {
	outer, inner := f.items[first].span, f.items[first].span
	for i := first + 1; i < end; i++ {
		at := f.items[i].span
		outer, inner = outer.union(at), span{max(inner.from, at.from), min(inner.to, at.to)}
	}
	n := node[T]{span: outer, first: first, size: end - first, slack: candidate[T]{index: none}}
	if n.size <= f.leaf {
		for i := first; i < end; i++ {
			if b := (candidate[T]{f.items[i].key, f.items[i].id, i}); precedes(&b, &n.slack) {
				n.slack = b
			}
		}
		f.nodes[v] = n
		return
	}
	// outer runs from the least start to the greatest end, and inner from the greatest
	// start to the least end. They are equal only if all spans are.
	middle := (first + end) / 2
	if outer != inner {
		limit := span{outer.from + (inner.from-outer.from)/2, outer.to}
		if inner.from-outer.from < outer.to-inner.to {
			limit = span{inner.from, inner.to + (outer.to-inner.to)/2}
		}
		middle = first + partition(f.items[first:end], limit)
	}
	n.first = int32(len(f.nodes))
	n.size = 0
	f.nodes = append(f.nodes, node[T]{}, node[T]{})
	f.buildTree(n.first, first, middle)
	f.buildTree(n.first+1, middle, end)
	n.slack = earlier(&f.nodes[n.first].slack, &f.nodes[n.first+1].slack)
	f.nodes[v] = n
}

func earlier[T number.Number[T]](a, b *candidate[T]) candidate[T] {
	if precedes(b, a) {
		return *b
	}
	return *a
}

// partition moves to the front the items with neither end past the limit's, and
// returns their number.
func partition[T any](items []item[T], limit span) int32 {
	front := func(i int) bool { return items[i].from <= limit.from && items[i].to <= limit.to }
	i, j := 0, len(items)-1
	for {
		for i <= j && front(i) {
			i++
		}
		for i < j && !front(j) {
			j--
		}
		if i >= j {
			return int32(i)
		}
		items[i], items[j] = items[j], items[i]
	}
}
