package instance

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"pdcover/rat"
	"pdcover/solver/knapsack"
)

// readKnapsack reads a maximum knapsack in one of three layouts:
//
//   - "n capacity", and for each item a line "profit weight";
//   - the same with n and the capacity on lines of their own, as in kplib;
//   - n, for each item a line "number profit weight", and the capacity, as in the
//     hard instances of Jooken, Leyman and De Causmaecker.
//
// The first two may end in n flags that mark a packing, which is not used.
func readKnapsack(s *scanner) []Instance {
	if weightFirst(s.source.title(s.pos)) {
		s.doubtf("the text above this line names the weight before the profit, but an item is read as \"profit weight\"; swap the columns and their names")
	}
	if probe := *s; probe.fields() > 1 {
		return readItemPairs(s, false)
	} else if probe.line() && probe.fields() == 1 {
		return readItemPairs(s, true)
	}
	return readNumberedItems(s)
}

func readItemPairs(s *scanner, twoLines bool) []Instance {
	var n int
	var capacity rat.Rat
	if s.mend == swapCounts && !twoLines {
		capacity, n = s.amount("the capacity"), s.count("the number of items")
	} else {
		s.wraps = twoLines
		n, capacity = s.count("the number of items"), s.amount("the capacity")
		s.wraps = false
	}
	s.endLine("items capacity")
	if n == 0 && (twoLines || capacity.IsZero()) && s.source.options.Format == "" {
		s.failf("there are no items") // "0 0" is empty in any format, and not worth a question
	}
	p := &knapsack.Problem{}
	for s.record(len(p.Cost), n, "items") {
		s.item(p, n)
		s.endLine("profit weight")
	}
	if probe := *s; probe.line() && onlyFlags(&probe) {
		s.wraps = true
		for e := 0; s.record(e, n, "packing flags"); e++ {
			s.flag()
		}
	}
	if s.end(n, "items"); !s.ok() {
		return nil
	}
	if twoLines && isCuttingStock(p.Cost, capacity) {
		s.doubtf("it looks like a cutting stock problem, since the first column falls on every line from at most the capacity")
	}
	return []Instance{leftOut(p, capacity)}
}

// isCuttingStock reports whether a file's first column is the distinct lengths, longest
// first, that such files list under the same two lines as kplib's.
func isCuttingStock(column []rat.Rat, capacity rat.Rat) bool {
	const enough = 10 // fewer profits may well have been typed in order
	for i := 1; i < len(column); i++ {
		if !column[i].Less(column[i-1]) {
			return false
		}
	}
	return len(column) >= enough && !capacity.Less(column[0])
}

func readNumberedItems(s *scanner) []Instance {
	n := s.count("the number of items")
	p, first := &knapsack.Problem{}, 0
	for s.record(len(p.Cost), n, "items") {
		number := s.count("an item's number")
		if len(p.Cost) == 0 {
			first = min(number, 1)
		}
		if number != first+len(p.Cost) {
			s.failf("item %d stands where item %d should; items are numbered in order from 0 or from 1", number, first+len(p.Cost))
		}
		s.item(p, n)
		s.endLine("number profit weight")
	}
	s.wraps = true
	capacity := s.amount("the capacity")
	s.endLine("capacity")
	if s.end(n, "items"); !s.ok() {
		return nil
	}
	in := leftOut(p, capacity)
	in.Base = first
	return []Instance{in}
}

var columnName = regexp.MustCompile(`\b(?:(weights?|wt|sizes?|w)|profits?|values?|prices?|[pv])(?:_?[ij])?\b`)

// weightFirst reports whether, on the last line of a title that names both columns,
// the last name is the profit's.
func weightFirst(title string) bool {
	for _, line := range slices.Backward(strings.Split(title, "\n")) {
		var isWeight []bool
		for _, name := range columnName.FindAllStringSubmatch(line, -1) {
			isWeight = append(isWeight, name[1] != "")
		}
		if slices.Contains(isWeight, true) && slices.Contains(isWeight, false) {
			return !isWeight[len(isWeight)-1]
		}
	}
	return false
}

// item reads the profit and the weight of one of n items.
func (s *scanner) item(p *knapsack.Problem, n int) {
	p.Cost = append(grow(p.Cost, n), s.amount("a profit"))
	p.Weight = append(grow(p.Weight, n), s.amount("a weight"))
}

// flag reads whether an item is packed.
func (s *scanner) flag() bool {
	flag := s.integer("a packing flag", maxElements)
	if flag > 1 {
		s.failf("a packing flag is %d, but it must be 0 or 1", flag)
	}
	return flag == 1
}

// onlyFlags reports whether the rest of a line is zeros and ones.
func onlyFlags(s *scanner) bool {
	for s.more() {
		s.flag()
	}
	return s.ok()
}

// leftOut turns a maximum knapsack into the cover formed by the items left out:
// they must weigh at least the excess over the capacity, and forgo the least profit.
func leftOut(p *knapsack.Problem, capacity rat.Rat) Instance {
	p.Demand = rat.Sum(p.Weight).Sub(capacity).Pos()
	total := rat.Sum(p.Cost)
	return Instance{
		Problem:  p,
		Offset:   total,
		Maximize: true,
		Base:     1,
		Counts:   fmt.Sprintf("%s as profit and weight, capacity %s", plural(len(p.Cost), "item"), capacity.Decimal(shownDigits)),
		Notes:    []string{fmt.Sprintf("a maximum knapsack: x marks the items left out, and the packed profit is %s minus the cost", total.Decimal(shownDigits))},
	}
}
