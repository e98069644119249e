package setcover

// ranked is a chosen column of the local search, with what decides its removal.
type ranked struct {
	loss   float64
	moved  int64
	column int32
}

// before puts the smaller loss first, and among equals the column that has rested longest.
func (a ranked) before(b ranked) bool {
	return a.loss < b.loss || a.loss == b.loss && a.moved < b.moved
}

// A ranking is a binary heap of columns whose keys can change.
type ranking struct {
	heap  []ranked // from index 1
	place []int32  // of each column in the heap, or 0
}

func newRanking(columns int32) ranking {
	return ranking{heap: make([]ranked, 1), place: make([]int32, columns)}
}

func (r *ranking) len() int { return len(r.heap) - 1 }

func (r *ranking) has(column int32) bool { return r.place[column] > 0 }

// set adds a column or changes its key.
func (r *ranking) set(item ranked) {
	at := int(r.place[item.column])
	if at == 0 {
		at = len(r.heap)
		r.heap = append(r.heap, item)
	}
	r.settle(at, item)
}

// pop removes and returns the first column.
func (r *ranking) pop() int32 {
	first, last := r.heap[1].column, r.heap[r.len()]
	if r.heap = r.heap[:r.len()]; r.len() > 0 {
		r.settle(1, last)
	}
	r.place[first] = 0
	return first
}

// settle fills the hole at a position with the item, moving it up or down as it must.
func (r *ranking) settle(at int, item ranked) {
	for ; at > 1 && item.before(r.heap[at/2]); at /= 2 {
		r.put(at, r.heap[at/2])
	}
	for child := 2 * at; child < len(r.heap); at, child = child, 2*child {
		if child+1 < len(r.heap) && r.heap[child+1].before(r.heap[child]) {
			child++
		}
		if !r.heap[child].before(item) {
			break
		}
		r.put(at, r.heap[child])
	}
	r.put(at, item)
}

func (r *ranking) put(at int, item ranked) {
	r.heap[at] = item
	r.place[item.column] = int32(at)
}
