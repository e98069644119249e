package instance

import (
	"math"
	"slices"

	"pdcover/solver/steiner"
)

// isSTP matches SteinLib's magic number, or a section that may come first.
func isSTP(s *scanner) bool {
	word := s.word()
	if is(word, "section") {
		word = s.word()
		return (is(word, "graph") || is(word, "comment") || is(word, "terminals")) && !s.more()
	}
	return is(word, "33d32945")
}

// otherProblems are the sections that make a file pose more than a Steiner forest.
var otherProblems = []string{"MaximumDegrees", "NodeWeights", "Obstacles"}

// stpFile is a SteinLib file as far as it has been read.
type stpFile struct {
	*scanner
	problem steiner.Problem
	nodes   int // -1 until stated
}

// readSTP reads a Steiner tree or forest in SteinLib's format, of which PACE 2018
// and the Steiner Forest Library use parts. Each "SECTION name" is closed by "END".
// Sections other than Graph and Terminals are passed over.
func readSTP(s *scanner) []Instance {
	f := stpFile{scanner: s, nodes: -1}
	graph, terminals := false, false
	for s.line() {
		word := s.word()
		if is(word, "33d32945") && !graph {
			s.skipLine()
			continue
		}
		if is(word, "eof") {
			if s.more() || s.line() {
				s.failf("%s is left over after EOF; remove it, or give it a file of its own", quote(s.word()))
			}
			break
		}
		if !is(word, "section") {
			s.failf("%s stands outside any section, where SECTION or EOF should", quote(word))
		}
		name := s.word()
		s.skipLine()
		switch {
		case is(name, "graph") && graph, is(name, "terminals") && terminals:
			s.failf("the section %s is repeated; give each instance a file of its own", quote(name))
		case is(name, "graph"):
			graph = true
			f.graph()
		case is(name, "terminals") && !graph:
			s.failf("the Graph section is missing; it must come before the terminals")
		case is(name, "terminals"):
			terminals = true
			f.terminals()
		case slices.ContainsFunc(otherProblems, func(other string) bool { return is(name, other) }):
			s.failf("the section %s poses another problem; only edge costs and terminals are supported", quote(name))
		default:
			for f.entry() != nil {
				s.skipLine()
			}
		}
	}
	if !graph {
		s.failf("the file has no Graph section; it may be cut short")
	} else if !terminals {
		s.failf("the file has no Terminals section; it may be cut short")
	}
	return []Instance{{Problem: &f.problem}}
}

// entry returns the keyword of a section's next line, or nil after its END.
func (f *stpFile) entry() []byte {
	if !f.line() {
		f.failf("the file ends inside a section; it is cut short, or END is missing")
		return nil
	}
	word := f.word()
	switch {
	case len(word) == 1:
	case is(word, "end") && !f.more():
		return nil
	case is(word, "section"):
		f.failf("a section opens inside another; END is missing above it")
		return nil
	}
	return word
}

// vertex reads a vertex. No memory depends on its number or on their count.
func (f *stpFile) vertex() int { return f.index("a vertex", 1, f.nodes) }

// stated reads a count into n, which is -1 if the section has not stated it before.
func (f *stpFile) stated(n *int, keyword, what string, limit int) {
	if *n >= 0 {
		f.failf("%s is stated twice; keep one", keyword)
	}
	*n = f.integer(what, limit)
	f.endLine(keyword + " count")
}

func (f *stpFile) graph() {
	p, edges := &f.problem, -1
	for word := f.entry(); word != nil; word = f.entry() {
		switch {
		case len(word) == 1 && word[0]|0x20 == 'e':
			if f.nodes < 0 || edges < 0 {
				f.failf("the lines \"Nodes count\" and \"Edges count\" must come before the first edge")
			} else if len(p.Edges) == edges {
				f.failf("there are more than the %d edges that the section promises; mend the count", edges)
			}
			p.Edges = append(grow(f.scanner, p.Edges, edges), [2]int{f.vertex(), f.vertex()})
			p.Cost = append(grow(f.scanner, p.Cost, edges), f.amount("an edge's cost"))
			f.endLine("E vertex vertex cost")
		case is(word, "nodes"):
			f.stated(&f.nodes, "Nodes", "the number of vertices", math.MaxInt)
		case is(word, "edges"):
			f.stated(&edges, "Edges", "the number of edges", maxElements)
		case is(word, "arcs"), is(word, "a"), is(word, "aa"):
			f.failf("the graph is directed, and only undirected graphs are supported; if direction does not matter, write Edges for Arcs and E for A")
		default:
			f.failf("%s is not a keyword of the Graph section, which has Nodes, Edges and E", quote(word))
		}
	}
	if f.nodes < 0 || edges < 0 {
		f.failf("the Graph section lacks the line \"Nodes count\" or \"Edges count\"")
	} else if len(p.Edges) < edges {
		f.failf("the section ends after %d of the %d edges that it promises; mend the count", len(p.Edges), edges)
	}
}

func (f *stpFile) terminals() {
	var tree []int
	var pairs [][2]int
	stated, roots := -1, 0
	for word := f.entry(); word != nil; word = f.entry() {
		switch {
		case is(word, "t"):
			tree = append(tree, f.vertex())
			f.endLine("T vertex")
		case is(word, "tp"):
			pairs = append(pairs, [2]int{f.vertex(), f.vertex()})
			f.endLine("TP vertex vertex")
		case is(word, "root"):
			tree, roots = append(tree, f.vertex()), roots+1 // joined like a terminal, but not counted as one
			f.endLine("Root vertex")
		case is(word, "terminals"):
			f.stated(&stated, "Terminals", "the number of terminals", maxElements)
		default:
			f.failf("%s is not a keyword of the Terminals section, which has Terminals, T, TP and Root", quote(word))
		}
	}
	switch listed := len(tree) - roots + 2*len(pairs); {
	case stated < 0:
		f.failf("the Terminals section lacks the line \"Terminals count\"")
	case listed != stated && len(pairs) == stated:
		f.failf("the section promises %d terminals and has as many TP lines; a pair counts as two terminals, and prize-collecting files are not supported", stated)
	case listed != stated:
		f.failf("the section promises %d terminals but lists %d; mend the count", stated, listed)
	}
	f.problem.Pairs = append(steiner.TreePairs(tree), pairs...)
}
