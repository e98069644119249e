package instance

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver/knapsack"
)

func knapsackShaped(fields, _ int) bool { return fields == 2 }

// readKnapsack reads a maximum knapsack: "n capacity", for each item a line "profit
// weight", and perhaps n flags that mark a packing, which is not used.
func readKnapsack(s *scanner) []Instance {
	n, capacity := s.count("the number of items"), s.amount("the capacity")
	s.endLine("items capacity")
	if n == 0 && capacity.IsZero() && s.source.options.Format == "" {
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
	return []Instance{leftOut(p, capacity)}
}

// item reads the profit and the weight of one of n items.
func (s *scanner) item(p *knapsack.Problem, n int) {
	p.Cost = append(grow(s, p.Cost, n), s.amount("a profit"))
	p.Weight = append(grow(s, p.Weight, n), s.amount("a weight"))
}

// flag reads whether an item is packed.
func (s *scanner) flag() {
	if flag := s.integer("a packing flag", maxElements); flag > 1 {
		s.failf("a packing flag is %d, but it must be 0 or 1", flag)
	}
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
	note := fmt.Sprintf("a maximum knapsack: x marks the items left out, and the packed profit is %s minus the cost", rat.Sum(p.Cost).Decimal(shownDigits))
	return Instance{Problem: p, Notes: []string{note}}
}
