package search

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pdcover/algorithm"
	"pdcover/experiments/internal/search/climb"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/suggest"
	"pdcover/solver"
)

// defaultSweeps is the default study, each line as a user would ask for it.
var defaultSweeps = []struct{ space, set string }{
	// How bad is the answer, by size? And what does the clean-up change?
	{"knapsack-cover", "n=2,3,4,5,6 cleanup=0,1 budget=10000"},
	{"set-cover", "n=2,4,6,8,10 delta=4 cleanup=0,1 budget=40000"},
	{"intersection", "n=2,3,4,5 k=2 budget=10000"},
	{"flow-cover", "n=2,3,4,5,6 k=1 budget=100000"},
	{"precedence-knapsack", "n=2,3,4,5,6 k=3 budget=10000"},
	{"steiner-forest", "n=3,5,7,9,11 budget=40000"},
	{"tree-multicut", "n=2,3,4,5,6 budget=10000"},
	{"covering-program", "n=2,3,4,5,6 k=2 budget=10000"},
	// Is 2δ+a reached for δ > 1?
	{"boolean", "n=8 delta=1,2,3,4,8 a=0 objective=dual budget=60000"},
	{"boolean", "n=7 delta=1,2,3,4,8 a=1 objective=dual budget=40000"},
	{"chain", "n=24 delta=1,2,3,4,8 a=0,1 objective=dual budget=15000"},
	// And after the clean-up?
	{"boolean-held", "n=5 delta=1.5,2,4 a=0,1 cleanup=1 objective=dual budget=40000"},
	{"chain-held", "n=6 delta=1.5,2,4 a=0,1 cleanup=1 objective=dual budget=40000"},
	// Is k(δ+1)?
	{"product", "n=6 k=1 delta=1,2,3,4 budget=20000"},
	{"product", "n=7 k=2 delta=1,2 budget=30000"},
	// How far is the truncated LP from the optimum?
	{"knapsack-cover", "n=5 objective=gap budget=5000"},
	{"tree-multicut", "n=5 objective=gap budget=5000"},
}

// -quick spends a share of each budget, but enough to meet a feasible instance.
const (
	quickShare       = 100
	leastQuickBudget = 200
)

// knownFamilies are measured beside the finds, for the plots. No search sees them.
var knownFamilies = func() (all []struct{ family, params string }) {
	add := func(family, format string, args ...any) {
		all = append(all, struct{ family, params string }{family, fmt.Sprintf(format, args...)})
	}
	add("tight-knapsack", "big=100")
	add("tight-intersection", "p=2 big=100")
	add("tight-flow", "big=100")
	add("tight-precedence", "w=3 big=100")
	add("tight-multicut", "big=100")
	for n := 2; n <= 6; n++ {
		add("tight-delta", "delta=4 n=%d big=100", n)
		add("tight-steiner", "n=%d big=100", n)
		add("tight-windows", "delta=4 n=%d", 2*n-2)
	}
	add("tight-knapsack-two", "big=100")
	for n := 2; n <= 4; n++ {
		add("tight-steiner-pairs", "n=%d big=100", n)
	}
	for _, delta := range []int{1, 2, 3, 4, 8} {
		add("tight-chain", "delta=%d n=%d a=0", delta, 12*delta)
		add("tight-chain", "delta=%d n=%d a=1", delta, 12*delta)
	}
	for delta := 1; delta <= 4; delta++ {
		add("tight-product-delta", "k=1 delta=%d", delta)
		add("tight-product-delta", "k=2 delta=%d", delta)
	}
	for _, delta := range []string{"1", "1.5", "2", "3", "4"} {
		add(cleanedChains, "delta=%s n=60", delta)
		add(cleanedBooleans, "delta=%s n=6", delta)
	}
	return all
}()

// These known families are measured with the clean-up.
const cleanedChains, cleanedBooleans = "tight-chain-cleanup", "geometric-boolean"

// chooseGoals returns the user's own searches, or else the default study's.
func chooseGoals(c study.Config) ([]climb.Goal, error) {
	var goals []climb.Goal
	if c.Family != "" {
		first, err := sweepGoals(c.Family, c.Set)
		if err == nil && len(c.Algorithms) > 0 {
			first, err = goalsFor(c.Algorithms, first)
		}
		if err != nil {
			return nil, err
		}
		if c.Repeats > maxGoals/len(first) {
			return nil, fmt.Errorf("a study may have at most %s; lower -repeats", show.Counted(maxGoals, "search run"))
		}
		for repeat := range max(c.Repeats, 1) {
			for _, g := range first {
				g.Seed = c.Seed + uint64(repeat)
				goals = append(goals, g)
			}
		}
		return goals, nil
	}
	if len(c.Set) > 0 || c.Repeats != 0 || len(c.Algorithms) > 0 {
		return nil, errors.New("-set, -repeats and -algorithm need -family, the space to search, such as set-cover")
	}
	for _, sweep := range defaultSweeps {
		some, err := sweepGoals(sweep.space, strings.Fields(sweep.set))
		if err != nil {
			return nil, err
		}
		for _, g := range some {
			if g.Seed = c.Seed; c.Quick {
				g.Budget = max(g.Budget/quickShare, leastQuickBudget)
			}
			goals = append(goals, g)
		}
	}
	return goals, nil
}

// goalsFor returns each goal for each algorithm. The paper's greedy keeps its own
// search, which is the stronger one.
func goalsFor(algorithms []algorithm.Algorithm, goals []climb.Goal) (all []climb.Goal, err error) {
	planned := map[string]bool{} // greedy with cleanup=1 is greedy-cleanup
	for _, a := range algorithms {
		options, paper := algorithm.Paper(a)
		for _, g := range goals {
			if paper {
				g.Cleanup = g.Cleanup || options.Cleanup == solver.CleanupOn
				if planned[goalParams(g)] {
					continue
				}
				planned[goalParams(g)] = true
			} else {
				g.Algorithm = a
			}
			if err := g.Validate(); err != nil {
				return nil, err
			}
			all = append(all, g)
		}
	}
	return all, nil
}

// maxGoals keeps a slip in -set or -repeats from planning a search without end.
const maxGoals = 10_000

// sweepGoals returns a goal for each combination of the values in set, whose
// entries read "n=3,4,5".
func sweepGoals(name string, set []string) ([]climb.Goal, error) {
	space, err := climb.Lookup(name)
	if err != nil {
		return nil, err
	}
	all, err := study.Combinations(set, maxGoals)
	if err != nil {
		return nil, err
	}
	keys := slices.Concat([]string{"budget", "cleanup", "n", "objective"}, space.Params)
	var goals []climb.Goal
	seen := map[string]bool{}
	for _, params := range all {
		g := climb.Goal{Space: space, Objective: climb.CostOverOPT, Size: climb.Size{N: 5, Delta: 2, K: 2}, Budget: 20_000}
		for field := range strings.FieldsSeq(params) {
			key, value, _ := strings.Cut(field, "=")
			if !slices.Contains(keys, key) {
				return nil, fmt.Errorf("%s: %w", name, suggest.Unknown("parameter", key, keys))
			}
			if err := setGoal(&g, key, value); err != nil {
				return nil, fmt.Errorf("%s: %s: %w", name, field, err)
			}
		}
		if err := g.Validate(); err != nil {
			return nil, err
		}
		if !seen[goalParams(g)] {
			seen[goalParams(g)] = true
			goals = append(goals, g)
		}
	}
	return goals, nil
}

func setGoal(g *climb.Goal, key, value string) error {
	if key == "objective" {
		if g.Objective = climb.Objective(value); !slices.Contains(climb.Objectives, g.Objective) {
			return fmt.Errorf("it must be one of %v", climb.Objectives)
		}
		return nil
	}
	if key == "delta" {
		value, g.Size.Half = strings.CutSuffix(value, ".5")
	}
	n, err := strconv.Atoi(value)
	switch {
	case (err != nil || n < 0) && key == "delta" && g.Space.Halves:
		return errors.New("it must be a whole number or a half, such as 2 or 1.5")
	case err != nil || n < 0:
		return errors.New("it must be a whole number")
	case key == "cleanup" && n > 1:
		return errors.New("it must be 0 or 1")
	case key == "cleanup":
		g.Cleanup = n == 1
	default:
		*goalNumbers(g)[key] = n
	}
	return nil
}

func goalNumbers(g *climb.Goal) map[string]*int {
	return map[string]*int{"budget": &g.Budget, "n": &g.Size.N, "delta": &g.Size.Delta, "k": &g.Size.K, "a": &g.Size.A}
}

// goalParams returns a goal as the column params holds it.
func goalParams(g climb.Goal) string {
	parts := []string{"objective=" + string(g.Objective), "cleanup=0"}
	if g.Cleanup {
		parts[1] = "cleanup=1"
	}
	for _, key := range append([]string{"budget", "n"}, g.Space.Params...) {
		part := fmt.Sprintf("%s=%d", key, *goalNumbers(&g)[key])
		if key == "delta" && g.Size.Half {
			part += ".5"
		}
		parts = append(parts, part)
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}
