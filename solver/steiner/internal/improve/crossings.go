package improve

import "pdcover/solver/steiner/internal/network"

// crossings holds skew heaps (Sleator and Tarjan) of arcs, keyed by the length of a path
// through them. A heap is named by its first node, and is None if it is empty. Each
// operation takes amortised logarithmic time.
type crossings []crossing

type crossing struct {
	network.Item
	left, right int32
}

func (c *crossings) push(heap int32, length int64, arc int32) int32 {
	*c = append(*c, crossing{network.Item{Key: length, Index: arc}, network.None, network.None})
	return c.meld(heap, int32(len(*c)-1))
}

func (c crossings) pop(heap int32) int32 { return c.meld(c[heap].left, c[heap].right) }

func (c crossings) meld(a, b int32) (heap int32) {
	hole := &heap
	for a != network.None && b != network.None {
		if c[b].Key < c[a].Key {
			a, b = b, a
		}
		node := &c[a]
		*hole = a
		a, node.right = node.right, node.left
		hole = &node.left
	}
	*hole = max(a, b)
	return heap
}
