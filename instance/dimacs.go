package instance

import (
	"cmp"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver/setcover"
)

func isGraph(s *scanner) bool {
	if !is(s.word(), "p") {
		return false
	}
	kind := s.word()
	return is(kind, "edge") || is(kind, "edges") || is(kind, "col")
}

// readGraph reads a graph of the second DIMACS challenge as a vertex cover: "p edge n m"
// or "p col n m", a line "e u v" for each edge, and perhaps lines "n v weight". Some
// collections write "v" for "n"; after a line "d", it gives coordinates instead.
func readGraph(s *scanner) []Instance {
	isGraph(s)
	n, m := s.counts("the number of vertices", "the number of edges")
	s.endLine("p edge vertices edges")
	var edges [][2]int32
	weights := map[int]rat.Rat{}
	geometric := false
	for s.line() {
		switch word := s.word(); {
		case is(word, "e"):
			u, v := s.index("a vertex", 1, n), s.index("a vertex", 1, n)
			s.endLine("e vertex vertex")
			edges = append(grow(edges, m), [2]int32{int32(min(u, v)), int32(max(u, v))})
			if len(edges) > maxElements {
				s.fail(pastLimit("a graph may have at most %d edges", maxElements))
			}
		case is(word, "n"), is(word, "v") && !geometric:
			v, weight := s.index("a vertex", 1, n), s.amount("a weight")
			if old, ok := weights[v]; ok && !old.Equal(weight) {
				s.failf("vertex %d has had another weight; keep one", v+1)
			}
			weights[v] = weight
			s.endLine("n vertex weight")
		case is(word, "d"), is(word, "v"), is(word, "x"): // how the graph was drawn
			geometric = geometric || is(word, "d")
			s.skipLine()
		default:
			s.failf("%s opens no line of a DIMACS graph, which has \"e vertex vertex\" and \"n vertex weight\"", quote(word))
		}
	}
	lines := len(edges)
	slices.SortFunc(edges, func(a, b [2]int32) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	edges = slices.Compact(edges)
	// Public files count the lines, or the edges that they list both ways, or both ends of each.
	countsEnds := m > 0 && m == 2*lines
	if m != lines && m != len(edges) && !countsEnds {
		s.failf("the file lists %d edges and its header promises %d; it is cut short, or the count is wrong", lines, m)
	}
	cost := unitCosts(s, n, "vertices", edges)
	if !s.ok() {
		return nil
	}
	for v, weight := range weights {
		cost[v] = weight
	}
	p, err := vertexCover(cost, edges)
	read := s.single(p, err, plural(n, "vertex"), plural(len(edges), "edge"))
	read[0].Notes = graphNotes(edges, lines)
	if countsEnds {
		read[0].Warnings = append(read[0].Warnings, fmt.Sprintf("the header promises %d edges, twice as many as are listed; it is taken to count both ends", m))
	}
	if 0 < len(weights) && len(weights) < n {
		read[0].Notes = append(read[0].Notes, fmt.Sprintf("the weight is 1 for %s with none given", plural(n-len(weights), "vertex")))
	}
	return read
}

// vertexCover is [setcover.VertexCover] with the end of a loop listed once.
func vertexCover(cost []rat.Rat, edges [][2]int32) (*setcover.Problem, error) {
	ends := make([][]int32, len(edges))
	for k := range edges {
		ends[k] = edges[k][:]
		if edges[k][0] == edges[k][1] {
			ends[k] = edges[k][:1]
		}
	}
	return setcover.HittingSet(cost, ends)
}

func graphNotes(edges [][2]int32, lines int) []string {
	notes := []string{"a vertex cover, not a clique or a colouring: x marks vertices that touch every edge"}
	if lines > len(edges) {
		notes = append(notes, plural(lines-len(edges), "repeated edge")+" dropped")
	}
	loops := 0
	for _, e := range edges {
		if e[0] == e[1] {
			loops++
		}
	}
	if loops > 0 {
		notes = append(notes, plural(loops, "loop")+", whose vertex must be chosen")
	}
	return notes
}
