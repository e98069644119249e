package network

// Item is an entry of a [Queue].
type Item struct {
	Key   int64
	Index int32
}

// Queue is a binary min-heap, for callers that skip stale items. Unlike the greedies'
// generic queue it leaves ties in any order, though always the same one, and compares
// without a call, on which the speed of every search here depends.
type Queue []Item

// Push adds an item.
func (q *Queue) Push(key int64, index int32) {
	*q = append(*q, Item{})
	q.lift(len(*q)-1, Item{key, index})
}

// Pop removes and returns an item with the smallest key.
func (q *Queue) Pop() Item {
	items := *q
	first, end := items[0], len(items)-1
	hole := 0
	for child := 1; child < end; child = 2*hole + 1 {
		child += int(uint64(items[child+1].Key-items[child].Key) >> 63)
		items[hole] = items[child]
		hole = child
	}
	if hole < end {
		items.lift(hole, items[end])
	}
	*q = items[:end]
	return first
}

func (q Queue) lift(hole int, item Item) {
	for hole > 0 && item.Key < q[(hole-1)/2].Key {
		q[hole] = q[(hole-1)/2]
		hole = (hole - 1) / 2
	}
	q[hole] = item
}
