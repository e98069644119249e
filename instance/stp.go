package instance

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"pdcover/rat"
	"pdcover/solver/steiner"
)

// isSTP matches SteinLib's magic number, or a section that may come first.
func isSTP(s *scanner) bool {
	word := s.word()
	if is(word, "section") {
		return slices.Contains([]string{"graph", "terminals", "comment", "comments", "presolve"}, sectionName(s))
	}
	return is(word, "33d32945")
}

// sectionName reads the rest of a line, in small letters and without spaces.
func sectionName(s *scanner) string {
	var name []byte
	for s.more() {
		name = append(name, s.word()...)
	}
	return strings.ToLower(string(name))
}

// idleSections cannot change the problem, so they are passed over.
var idleSections = []string{"coordinates", "treedecomposition", "solution", "drawing"}

const prizeCollecting = "a prize-collecting Steiner problem"

// variants are the problems that share the format, with the words for them on the
// Problem line of a Comment section.
var variants = []struct {
	name  string
	words *regexp.Regexp
}{
	{prizeCollecting, regexp.MustCompile(`prize|\br?pcs(t|tp|pg)\b`)},
	{"a maximum-weight connected subgraph problem", regexp.MustCompile(`connected subgraph|\br?mwcsp?\b`)},
	{"a node-weighted Steiner problem", regexp.MustCompile(`node.weight|\bnws(t|tp|pg)\b`)},
	{"a degree-constrained Steiner problem", regexp.MustCompile(`degree|\bdcstp?\b`)},
	{"a hop-constrained Steiner problem", regexp.MustCompile(`\bhop\b|\bhcdstp?\b`)},
	{"a group Steiner problem", regexp.MustCompile(`\bgroup\b|\bgstp\b`)},
	{"a directed Steiner problem", regexp.MustCompile(`\bdirected\b|arborescence|\bsap\b`)},
	{"a stochastic Steiner problem", regexp.MustCompile(`stochastic`)},
}

// variantKeywords says what the keywords of those problems add.
var variantKeywords = map[string]string{
	"rootp": "the root of " + prizeCollecting, "tr": "the revenues of " + prizeCollecting,
	"groups": "the groups of a group Steiner problem", "tg": "the groups of a group Steiner problem",
	"hoplimit": "a hop limit", "budget": "a budget", "obstacles": "obstacles", "scenarios": "stochastic scenarios",
}

const onlyForests = "only Steiner trees and forests with edge costs are read"

// stpFile is a SteinLib file as far as it has been read.
type stpFile struct {
	*scanner
	problem steiner.Problem
	nodes   int    // -1 until stated
	joined  string // the terminals or pairs in words, once they are read
	variant string // the other problem that the comment names, if any
	notes   []string
}

// readSTP reads a Steiner tree or forest in SteinLib's format, of which PACE 2018
// and the Steiner Forest Library use parts. Each "SECTION name" is closed by "END".
func readSTP(s *scanner) []Instance {
	f := stpFile{scanner: s, nodes: -1}
	f.sections()
	if f.nodes < 0 {
		s.failf("the file has no Graph section; it may be cut short")
	} else if f.joined == "" {
		s.failf("the file has no Terminals section; it may be cut short")
	}
	if !s.ok() && f.variant != "" {
		s.err.Cause = fmt.Errorf("the file's comment says that it poses %s, and %s", f.variant, onlyForests)
	}
	read := s.single(&f.problem, nil, plural(f.nodes, "vertex"), plural(len(f.problem.Edges), "edge"), f.joined)
	read[0].Notes = f.notes
	if f.variant != "" { // some such files have been turned into plain ones
		read[0].Warnings = []string{fmt.Sprintf("the comment speaks of %s, but the file has only edge costs and terminals", f.variant)}
	}
	return read
}

func (f *stpFile) sections() {
	original := false // what follows describes the graph before it was reduced
	for f.line() {
		word := f.word()
		switch {
		case is(word, "33d32945") && f.nodes < 0:
			f.skipLine()
			continue
		case is(word, "eof"):
			if f.more() || f.line() {
				f.failf("%s is left over after EOF; remove it, or give it a file of its own", quote(f.word()))
			}
			return
		case !is(word, "section"):
			f.failf("%s stands outside any section, where SECTION or EOF should", quote(word))
		}
		start := f.pos
		name := sectionName(f.scanner)
		written := quote(bytes.TrimSpace(f.text[start:f.pos]))
		switch {
		case slices.Contains(idleSections, name), name == "terminals" && original:
			for f.entry() != nil {
				f.skipLine()
			}
		case name == "comment" || name == "comments":
			f.comment()
		case name == "presolve":
			f.presolve()
			original = f.joined != ""
		case name == "graph" && f.nodes >= 0, name == "terminals" && f.joined != "":
			f.failf("the section %s is repeated; give each instance a file of its own", written)
		case name == "graph":
			f.graph()
		case name == "terminals" && f.nodes < 0:
			f.failf("the Graph section is missing; it must come before the terminals")
		case name == "terminals":
			f.terminals()
		default:
			f.failf("the section %s poses another problem, or is unknown; %s", written, onlyForests)
		}
	}
}

func (f *stpFile) comment() {
	for word := f.entry(); word != nil; word = f.entry() {
		text := bytes.ToLower(f.skipLine())
		for _, v := range variants {
			if is(word, "problem") && f.variant == "" && v.words.Match(text) {
				f.variant = v.name
			}
		}
	}
}

// presolve reads the record of how the graph was reduced from a larger one.
func (f *stpFile) presolve() {
	for word := f.entry(); word != nil; word = f.entry() {
		if is(word, "fixed") {
			if fixed := f.number("the fixed cost"); !fixed.IsZero() {
				f.notes = append(f.notes, fmt.Sprintf("a reduced graph: a solution of the original costs %s more", fixed.Decimal(shownDigits)))
			}
		}
		f.skipLine()
	}
}

// unknown fails on a keyword that a section does not have.
func (f *stpFile) unknown(word []byte, section, known string) {
	if added, ok := variantKeywords[strings.ToLower(string(word))]; ok {
		f.failf("%s gives %s; %s", quote(word), added, onlyForests)
	}
	f.failf("%s is not a keyword of the %s section, which has %s", quote(word), section, known)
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
			if probe := *f.scanner; len(p.Edges) == 0 && probe.fields() == 2 {
				f.failf("the edge has no cost, as in a maximum-weight connected subgraph problem; %s", onlyForests)
			}
			f.edge(p, f.nodes, edges)
			f.endLine("E vertex vertex cost")
		case is(word, "nodes"):
			f.stated(&f.nodes, "Nodes", "the number of vertices", math.MaxInt)
		case is(word, "edges"):
			f.stated(&edges, "Edges", "the number of edges", maxElements)
		case is(word, "arcs"), is(word, "a"), is(word, "aa"):
			f.failf("the graph is directed, and only undirected graphs are read")
		default:
			f.unknown(word, "Graph", "Nodes, Edges and E")
		}
	}
	if f.nodes < 0 || edges < 0 {
		f.failf("the Graph section lacks the line \"Nodes count\" or \"Edges count\"; points in the plane, without edges, are not read")
	} else if len(p.Edges) < edges {
		f.failf("the section ends after %d of the %d edges that it promises; mend the count", len(p.Edges), edges)
	}
}

// terminals reads the lines "T v" of a tree and "TP u v" of a forest. In a
// prize-collecting file, TP gives a vertex and its prize.
func (f *stpFile) terminals() {
	var tree []int
	var pairs [][2]int
	stated, roots := -1, 0
	for word := f.entry(); word != nil; word = f.entry() {
		switch {
		case is(word, "t"):
			if tree = append(tree, f.vertex()); f.more() {
				f.failf("the terminal has a weight or a prize; %s", onlyForests)
			}
		case is(word, "tp"):
			if pairs == nil && (f.variant != "" || f.hasPrizes(stated-len(tree)+roots)) {
				f.failf("the TP lines give prizes, as in %s, and not pairs of vertices that count as two terminals each; %s", prizeCollecting, onlyForests)
			}
			pairs = append(pairs, [2]int{f.vertex(), f.vertex()})
			f.endLine("TP vertex vertex")
		case is(word, "root"):
			tree = append(tree, f.vertex())
			roots++ // joined like a terminal, but not counted as one
			f.endLine("Root vertex")
		case is(word, "terminals"):
			f.stated(&stated, "Terminals", "the number of terminals", maxElements)
		default:
			f.unknown(word, "Terminals", "Terminals, T, TP and Root")
		}
	}
	if listed := len(tree) - roots + 2*len(pairs); stated < 0 {
		f.failf("the Terminals section lacks the line \"Terminals count\"")
	} else if listed != stated {
		f.failf("the section promises %d terminals but lists %d", stated, listed)
	}
	f.problem.Pairs = append(steiner.TreePairs(tree), pairs...)
	switch {
	case pairs == nil:
		f.joined = plural(len(tree), "terminal")
	case tree == nil:
		f.joined = plural(len(pairs), "pair")
	default:
		f.joined = plural(len(tree), "terminal") + ", " + plural(len(pairs), "pair")
	}
}

// hasPrizes looks ahead from the first TP of a section that has promised some more
// terminals. TP lines give prizes if they count as one terminal each, with or without
// a root, or if several of their second numbers are no vertices.
func (f *stpFile) hasPrizes(promised int) bool {
	probe := stpFile{scanner: new(*f.scanner)}
	lines, strays := 0, 0
	for word := []byte("tp"); word != nil; word = probe.entry() {
		if is(word, "t") {
			promised--
		} else if is(word, "tp") {
			lines++
			probe.word()
			if v := probe.number("a prize"); !v.IsInt() || v.Sign() <= 0 || rat.Int(int64(f.nodes)).Less(v) {
				strays++
			}
		}
		probe.skipLine()
	}
	return promised != 2*lines && (promised == lines || promised == lines+1 || strays > 1)
}
