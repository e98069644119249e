package graph

// Forest is a rooted forest whose vertices are named by their positions in
// preorder. The subtree of v is the range [v, v+Size[v]), and a largest child of
// v, if it has any, is v+1.
type Forest struct {
	Position []int32 // of each vertex of the graph
	// Parent and Edge lead up from each position, and are None at a root.
	Parent, Edge, Size []int32
}

// peeled is a vertex while the leaves are peeled off. link and parent are the
// exclusive or over the edges that it still has, so that at a leaf they name its
// last edge and neighbour, and no incidence lists are needed.
type peeled struct {
	degree, link, parent int32
	size                 int32
	heavy, heavySize     int32 // a largest child
	next                 int32 // the position of the next other child
}

// Root returns the forest of the given edges, which must hold no cycle. root is
// a root of it, unless it is None. It takes linear time and no recursion.
func (g *Graph) Root(edges []int32, root int32) Forest {
	n := g.Len()
	nodes := make([]peeled, n)
	for _, e := range edges {
		for side, v := range g.Edges[e] {
			nodes[v].degree++
			nodes[v].link ^= e
			nodes[v].parent ^= g.Edges[e][1-side]
		}
	}
	order := make([]int32, 0, n) // children before parents, without the roots
	for v := range int32(n) {
		if nodes[v].size++; nodes[v].degree == 1 && v != root {
			order = append(order, v)
		}
	}
	for i := 0; i < len(order); i++ {
		v := order[i]
		leaf := &nodes[v]
		if leaf.degree == 0 { // its last neighbour was peeled first: v is a root
			continue
		}
		up := &nodes[leaf.parent]
		leaf.degree = None
		up.link, up.parent, up.size = up.link^leaf.link, up.parent^v, up.size+leaf.size
		if leaf.size > up.heavySize {
			up.heavy, up.heavySize = v, leaf.size
		}
		if up.degree--; up.degree == 1 && leaf.parent != root {
			order = append(order, leaf.parent)
		}
	}
	return number(nodes, order)
}

// number gives out the positions, parents before children.
func number(nodes []peeled, order []int32) Forest {
	n := len(nodes)
	f := Forest{make([]int32, n), make([]int32, n), make([]int32, n), make([]int32, n)}
	place := func(v, at, parent, edge int32) {
		f.Position[v], f.Parent[at], f.Edge[at], f.Size[at] = at, parent, edge, nodes[v].size
		nodes[v].next = at + 1 + nodes[v].heavySize
	}
	var free int32
	for v := range int32(n) {
		if nodes[v].degree != None {
			place(v, free, None, None)
			free += nodes[v].size
		}
	}
	for i := len(order) - 1; i >= 0; i-- {
		v := order[i]
		if nodes[v].degree != None {
			continue
		}
		up, parent := &nodes[nodes[v].parent], f.Position[nodes[v].parent]
		if up.heavy == v {
			place(v, parent+1, parent, nodes[v].link)
		} else {
			place(v, up.next, parent, nodes[v].link)
			up.next += nodes[v].size
		}
	}
	return f
}

// Holds reports whether v is in the subtree of top.
func (f *Forest) Holds(top, v int32) bool { return top <= v && v < top+f.Size[top] }
