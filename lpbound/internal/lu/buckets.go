package lu

// buckets keeps some of the numbers 0 to n−1 in doubly linked lists, by a count from
// 0 to n. The list of count c is a ring through the extra link n+c.
type buckets struct {
	count, next, previous []int32
	size                  int
	least                 int32 // no count is smaller
}

func (b *buckets) reset(n int) {
	b.count = Zeroed(b.count, n)
	b.next = Zeroed(b.next, 2*n+1)
	b.previous = Zeroed(b.previous, 2*n+1)
	for ring := int32(n); int(ring) < len(b.next); ring++ {
		b.next[ring], b.previous[ring] = ring, ring
	}
	b.size, b.least = 0, 0
}

func (b *buckets) insert(k int32, count int) {
	ring := int32(len(b.count) + count)
	b.count[k] = int32(count)
	b.next[k], b.previous[k] = b.next[ring], ring
	b.previous[b.next[ring]] = k
	b.next[ring] = k
	b.least = min(b.least, int32(count))
	b.size++
}

func (b *buckets) remove(k int32) {
	b.next[b.previous[k]], b.previous[b.next[k]] = b.next[k], b.previous[k]
	b.size--
}

// add changes the count of a member.
func (b *buckets) add(k int32, change int) {
	b.remove(k)
	b.insert(k, int(b.count[k])+change)
}

// ascending yields the members by increasing count.
func (b *buckets) ascending(yield func(k int32) bool) {
	n := int32(len(b.count))
	for left, ring := b.size, n+b.least; left > 0; ring++ {
		if left == b.size {
			b.least = ring - n
		}
		for k := b.next[ring]; k != ring; k = b.next[k] {
			if left--; !yield(k) {
				return
			}
		}
	}
}
