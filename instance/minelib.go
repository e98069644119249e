package instance

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/precedence"
)

var mineKeys = []string{"NAME", "TYPE", "NBLOCKS", "NPERIODS", "NRESOURCE_SIDE_CONSTRAINTS", "DISCOUNT_RATE",
	"RESOURCE_CONSTRAINT_LIMITS", "OBJECTIVE_FUNCTION", "RESOURCE_CONSTRAINT_COEFFICIENTS"}

// key reads which of mineKeys opens a line, or else returns "". A file may write it
// in any case, with spaces for underscores, and with or without a colon.
func (s *scanner) key() string {
	const mostWords = 3
	probe := *s
	probe.blank = keyBlanks
	var words []string
	for len(words) < mostWords && probe.more() && !isDigit(probe.text[probe.pos]) {
		words = append(words, strings.ToUpper(string(probe.word())))
		if key := strings.Join(words, "_"); slices.Contains(mineKeys, key) {
			probe.more()
			s.pos = probe.pos
			return key
		}
	}
	return ""
}

var keyBlanks = byteSet(" \t\v\f\n:")

// isMineLib matches the first line that matters: the problem's type, or the number
// of blocks.
func isMineLib(s *scanner) bool {
	key, word := s.key(), s.word()
	return key == "NBLOCKS" || key == "TYPE" && (is(word, "cpit") || is(word, "upit") || is(word, "pcpsp"))
}

// mine is what a .cpit file says about its blocks.
type mine struct {
	profit, tonnes []rat.Rat
	resource       int // the one that gives the tonnes
	unweighed      int // the blocks that use none of it
}

// readMineLib reads a MineLib .cpit file, and the .prec file beside it, as a
// knapsack cover with precedences: dig the fewest tonnes that yield a share of the
// blocks' total positive profit. A block's tonnes are its use of the resource that
// most blocks use, and a block that loses money yields nothing. Periods and resource
// limits are not used.
func readMineLib(s *scanner) []Instance {
	share := rat.Frac(1, 2)
	if given := s.source.options.Demand; given != nil {
		share = *given
	}
	if share.Sign() < 0 || rat.Int(1).Less(share) {
		s.err = &Error{Cause: fmt.Errorf("-demand is %s, but it is a share of the mine's profit, from 0 to 1", share.Decimal(shownDigits))}
		return nil
	}
	m := readCPIT(s)
	if !s.ok() {
		return nil
	}
	for b, profit := range m.profit {
		m.profit[b] = profit.Pos()
	}
	p := &precedence.Problem{Cost: m.tonnes, Weights: [][]rat.Rat{m.profit}, Demands: []rat.Rat{rat.Sum(m.profit).Mul(share)}}
	in := Instance{Problem: p}
	if s.err = readPrecedences(s.source, &in); !s.ok() {
		return nil
	}
	in.Counts = plural(len(p.Cost), "block") + ", " + plural(len(p.Arcs), "precedence")
	tonnes := fmt.Sprintf("resource %d gives the tonnes, since every block uses it", m.resource)
	if m.unweighed > 0 {
		tonnes = fmt.Sprintf("resource %d gives the tonnes, and %d of the blocks use none of it", m.resource, m.unweighed)
	}
	in.Notes = []string{fmt.Sprintf("a mine: the fewest tonnes that yield %s of the blocks' total positive profit", share.Decimal(shownDigits)), tonnes}
	return []Instance{in}
}

// readCPIT finds the sections first and reads them at the end, so that no memory is
// taken before the file has shown a line for each block.
func readCPIT(s *scanner) (m mine) {
	n, resources := -1, maxElements
	sections := map[string]*scanner{}
	for s.line() {
		if probe := *s; is(probe.word(), "eof") {
			objective, coefficients := sections["OBJECTIVE_FUNCTION"], sections["RESOURCE_CONSTRAINT_COEFFICIENTS"]
			if *s = probe; s.more() || s.line() {
				s.failf("%s is left over after EOF; remove it", quote(s.word()))
			} else if objective == nil || coefficients == nil {
				s.failf("the section OBJECTIVE_FUNCTION or RESOURCE_CONSTRAINT_COEFFICIENTS is missing")
			} else if s.err = m.readProfits(objective, n); s.ok() {
				s.err = m.readTonnes(coefficients, n, resources)
			}
			return m
		}
		switch key := s.key(); key {
		case "TYPE":
			if word := s.word(); !is(word, "cpit") {
				s.failf("the type is %s, and only CPIT is supported; read the mine's .cpit file", quote(word))
			}
		case "NBLOCKS":
			if n >= 0 {
				s.failf("NBLOCKS is stated twice; keep one")
			}
			n = s.count("the number of blocks")
			s.endLine("NBLOCKS: count")
		case "NRESOURCE_SIDE_CONSTRAINTS":
			resources = s.count("the number of resources")
		case "NAME", "NPERIODS", "DISCOUNT_RATE":
		case "RESOURCE_CONSTRAINT_LIMITS", "OBJECTIVE_FUNCTION", "RESOURCE_CONSTRAINT_COEFFICIENTS":
			if s.endLine(key + ":"); n < 0 && key != "RESOURCE_CONSTRAINT_LIMITS" {
				s.failf("NBLOCKS must come before %s", key)
			} else if sections[key] != nil {
				s.failf("the section %s is repeated; keep one", key)
			}
			sections[key] = new(*s)
			lines := 0
			for ; s.dataLine(); lines++ {
				s.skipLine()
			}
			if key == "OBJECTIVE_FUNCTION" && lines < n {
				s.failf("OBJECTIVE_FUNCTION lists %d of the %d blocks; the file is cut short, or the count is wrong", lines, n)
			}
			continue
		default:
			s.pos = s.mark
			s.failf("%s is not a keyword of a .cpit file", quote(s.word()))
		}
		s.skipLine()
	}
	s.failf("the file ends without EOF; it is cut short")
	return m
}

// dataLine moves to the next line, and reports whether it starts with a number.
func (s *scanner) dataLine() bool { return s.line() && s.text[s.pos] <= '9' }

// readProfits reads a line "block profit" for each of n blocks.
func (m *mine) readProfits(s *scanner, n int) *Error {
	m.profit = make([]rat.Rat, n)
	seen := make([]bool, n)
	for s.dataLine() {
		if b := s.block(seen); s.ok() {
			m.profit[b] = s.number("a profit")
		}
		s.endLine("block profit")
	}
	return s.err
}

// readTonnes reads the lines "block resource amount". Digging uses one resource for
// every block, and the mill another for ore alone, so the tonnes are the resource that
// most blocks use, and the first of several.
func (m *mine) readTonnes(s *scanner, n, resources int) *Error {
	users := map[int]int{}
	probe := *s
	for probe.dataLine() {
		probe.index("a block", 0, n)
		if r := probe.index("a resource", 0, resources); !probe.number("an amount").IsZero() {
			users[r]++
			if users[r] > users[m.resource] || users[r] == users[m.resource] && r < m.resource {
				m.resource = r
			}
		}
		probe.endLine("block resource amount")
	}
	if !probe.ok() {
		return probe.err
	}
	m.tonnes = make([]rat.Rat, n)
	m.unweighed = n - users[m.resource]
	seen := make([]bool, n)
	for ; s.dataLine(); s.skipLine() {
		if probe = *s; probe.word() != nil && probe.count("a resource") == m.resource {
			b := s.block(seen)
			s.word()
			m.tonnes[b] = s.amount("a block's tonnes")
		}
	}
	return s.err
}

// block reads a block that has not been seen before.
func (s *scanner) block(seen []bool) int {
	b := s.index("a block", 0, len(seen))
	if s.ok() {
		if seen[b] {
			s.failf("block %d is listed twice; keep one line", b)
		}
		seen[b] = true
	}
	return b
}

// readPrecedences adds the arcs of the .prec file beside a .cpit file. It has a line
// "block count predecessors" for each block, or for each that has a predecessor.
func readPrecedences(cpit *source, in *Instance) *Error {
	if !cpit.onDisk {
		return &Error{Cause: errors.New("a MineLib mine needs its .prec file beside it; give the path of the .cpit file")}
	}
	path, err := precedencePath(cpit.name)
	if err != nil {
		return &Error{Cause: err}
	}
	text, err := loadFile(path)
	if err != nil {
		return inFile(path, err)
	}
	if err := parsePrecedences(&source{text: plainForms(text)}, in); err != nil {
		return inFile(path, err)
	}
	return nil
}

func parsePrecedences(src *source, in *Instance) *Error {
	p := in.Problem.(*precedence.Problem)
	s, n := newScanner(src, max(0, findLine(src, len(src.text), isNumbers))), len(p.Cost)
	s.header = "the .cpit file"
	lineOf, seen, before := make([]int, n), make([]bool, n), make([][]int32, n)
	done, listsAll := 0, false // a file that lists one block without predecessors must list all
	for ; done < n && s.line(); done++ {
		b := s.block(seen)
		lineOf[b] = s.mark
		before[b] = s.indices("a block's number of predecessors", "a predecessor", 0, n)
		listsAll = listsAll || len(before[b]) == 0
		s.endLine("block count predecessors")
	}
	if listsAll || done == 0 {
		s.record(done, n, "blocks")
	}
	if s.end(n, "blocks"); !s.ok() {
		return s.err
	}
	if done < n {
		in.Warnings = []string{fmt.Sprintf("the .prec file lists %d of the %d blocks, and the others are taken to have no predecessor", done, n)}
	}
	p.Arcs = make([][2]int32, 0, s.nonzeros)
	for b := range before {
		for _, a := range before[b] {
			p.Arcs = append(p.Arcs, [2]int32{a, int32(b)})
		}
	}
	err := p.Validate()
	if invalid, ok := errors.AsType[*solver.InvalidError](err); ok && invalid.Field == "arcs" && invalid.Index >= 0 {
		s.mark = lineOf[p.Arcs[invalid.Index][1]]
		s.fail(errors.New(invalid.Cause))
	} else if err != nil {
		return &Error{Cause: err}
	}
	return s.err
}

// precedencePath finds the .prec file of a .cpit file, packed or not.
func precedencePath(cpit string) (string, error) {
	stem := unpackedName(cpit)
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	for _, packed := range append([]string{""}, packedEndings...) {
		for _, ending := range []string{".prec", ".PREC"} {
			if _, err := os.Stat(stem + ending + packed); err == nil {
				return stem + ending + packed, nil
			}
		}
	}
	return "", fmt.Errorf("the mine's precedences are missing; put them beside it as %s", filepath.Base(stem)+".prec")
}
