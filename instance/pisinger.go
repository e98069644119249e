package instance

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"

	"pdcover/rat"
	"pdcover/solver/knapsack"
)

// cellBlanks also holds what a spreadsheet puts between and around cells.
var cellBlanks = byteSet(" \t\v\f\n,;\"")

// isPisinger matches the line "n items" above the line "c capacity".
func isPisinger(s *scanner) bool {
	s.blank, s.dimacs = cellBlanks, false
	return is(s.word(), "n") && s.word() != nil && s.skipRemarks() && s.line() && is(s.word(), "c")
}

// skipRemarks moves past the further columns that someone has added in a spreadsheet,
// and reports whether that ends the line. A number right after a comma is no remark:
// it may be the decimals of the number before.
func (s *scanner) skipRemarks() bool {
	start := s.pos
	if !s.more() {
		return true
	}
	gap := s.text[start:s.pos]
	if !bytes.ContainsAny(gap, ",;\t") || string(gap) == "," && isDigit(s.text[s.pos]) {
		return false
	}
	s.skipLine()
	return true
}

// fourCells matches the four cells of an item and the separator after them, where
// none is empty and none can hold a decimal comma.
var fourCells = regexp.MustCompile(`^(?:(?:[ "]*[^,;\s"]+[ "]*,){4}|(?:[ "]*[^,;\s"]+[ "]*;){4}|(?:[ "]*[^,;\s"]+[ "]*\t){4}|(?:[^,;\s"]+ +){4})`)

// readPisinger reads Pisinger's files of many maximum knapsacks. Each has a title;
// the lines "n items", "c capacity", "z optimum" and "time seconds"; for each item a
// line "number,profit,weight,flag"; and a line of dashes. Further columns are passed over.
func readPisinger(s *scanner) []Instance {
	s.blank, s.dimacs = cellBlanks, false
	above := bytes.TrimRight(s.text[:s.pos], " \t\n,;\"")
	title := above[bytes.LastIndexByte(above, '\n')+1:]
	var instances []Instance
	taken := map[string]bool{"": true}
	for {
		in := readPisingerInstance(s)
		for _, emptyCell := range []string{",,", ";;", "\t\t"} {
			title, _, _ = bytes.Cut(title, []byte(emptyCell))
		}
		in.title = legible(bytes.Trim(title, " \t,;\""))
		for taken[in.title] {
			in.title += "(" + strconv.Itoa(len(instances)+1) + ")"
		}
		instances, taken[in.title] = append(instances, in), true
		if !s.line() {
			break
		}
		title = nil
		if probe := *s; !isPisinger(&probe) {
			if title = s.skipLine(); !s.line() {
				s.failf("%s is left over after the last instance; the file is cut short, or this line should go", quote(title))
			}
		}
	}
	if len(instances) == 1 {
		instances[0].title = ""
	}
	return instances
}

func readPisingerInstance(s *scanner) Instance {
	// optional moves past the keyword if the next line starts with it.
	optional := func(keyword string) bool {
		probe := *s
		if probe.line() && is(probe.word(), keyword) {
			*s = probe
			return true
		}
		return false
	}
	required := func(keyword, form string) {
		if !optional(keyword) {
			s.line()
			s.failf("the line %q is missing here", form)
		}
	}
	endLine := func(form string) {
		if !s.skipRemarks() {
			s.endLine(form)
		}
	}
	required("n", "n items")
	n := s.count("the number of items")
	endLine("n items")
	required("c", "c capacity")
	capacity := s.amount("the capacity")
	endLine("c capacity")
	var packed *rat.Rat
	if optional("z") {
		packed = new(s.amount("the optimum"))
		endLine("z optimum")
	}
	statedAt := s.mark
	if optional("time") {
		s.skipLine()
	}

	p := &knapsack.Problem{}
	var flagged rat.Rat // the profit of the items marked as packed
	wide := false       // the first item has further columns
	for s.record(len(p.Cost), n, "items") {
		start := s.pos
		if s.text[s.pos] == '-' && s.text[s.pos+1] == '-' {
			s.failf("the instance ends after %d of the %d items that its header promises; mend the count", len(p.Cost), n)
		}
		if number := s.count("an item's number"); number != len(p.Cost)+1 {
			s.failf("item %d stands where item %d should; items are numbered in order from 1", number, len(p.Cost)+1)
		}
		s.item(p, n)
		if s.flag() {
			flagged = flagged.Add(p.Cost[len(p.Cost)-1])
		}
		if s.more() && fourCells.Match(s.text[start:s.pos]) {
			// One line with a number too many has a slip, not a further column.
			if wide = wide || len(p.Cost) == 1; wide || !isDigit(s.text[s.pos]) {
				s.skipLine()
			}
		}
		s.endLine("number,profit,weight,flag")
	}
	if probe := *s; probe.line() {
		if word := probe.word(); bytes.HasPrefix(word, []byte("--")) {
			*s = probe
			s.skipLine()
		} else if isDigit(word[0]) {
			s.end(n, "items")
		}
	}

	in := leftOut(p, capacity)
	if packed != nil && s.ok() {
		if in.Optimum = new(in.costOf(*packed)); in.Optimum.Sign() < 0 {
			s.mark = statedAt
			s.failf("the optimum is more than the profit of all items together; mend or remove the line")
		} else if !flagged.IsZero() && !flagged.Equal(*packed) {
			in.Warnings = []string{fmt.Sprintf("the items marked as packed have the profit %s, but the line z says %s", flagged.Decimal(shownDigits), packed.Decimal(shownDigits))}
		}
	}
	return in
}
