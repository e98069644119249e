package study

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/show"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/solver"
)

// GenCommand returns the command that writes a generated instance.
func GenCommand(family, params string, seed uint64) string {
	return strings.Join(strings.Fields(fmt.Sprintf("bench gen %s %s seed=%d", family, params, seed)), " ")
}

// InstanceTask measures one generated instance. If that fails, or a check does,
// the record has no values, and a note with the cause and the command.
func InstanceTask(c Config, family, params string, seed uint64, o measure.Options) Task[measure.Record] {
	// A wrong family or parameter is reported when the task runs.
	if f, err := generators.Lookup(family); err == nil {
		if canonical, err := f.Canonical(params); err == nil {
			params = canonical
		}
	}
	o = c.Limited(o)
	command := GenCommand(family, params, seed)
	id := strings.TrimPrefix(command, "bench gen ")
	if o.Solve != (solver.Options{}) {
		id += fmt.Sprintf(" %+v", o.Solve)
	}
	var kind atomic.Value // Failed may be called while an overdue Run goes on
	return Task[measure.Record]{
		ID:      id,
		Command: command,
		Run: func(ctx context.Context) (measure.Record, error) {
			p, err := generators.Generate(family, params, seed)
			if err != nil {
				return measure.Record{}, err
			}
			kind.Store(p.Kind())
			m, err := measure.Measure(ctx, p, o)
			if err != nil {
				return measure.Record{}, err
			}
			return m.Record(family, params, seed), nil
		},
		Failed: func(cause string) measure.Record {
			problem, _ := kind.Load().(string)
			return measure.Record{
				Family: table.Text(family), Params: table.Text(params), Seed: seed, Problem: problem,
				LPStatus: lpbound.Skipped, OPTStatus: lpbound.Skipped,
				Note: table.Text("failed: " + cause + "; to rebuild it: " + command),
			}
		},
	}
}

// Combinations turns "n=4,8" and "k=2" into "n=4 k=2" and "n=8 k=2". The first
// parameter varies slowest. More than limit combinations are an error.
func Combinations(set []string, limit int) ([]string, error) {
	all := []string{""}
	for _, entry := range set {
		key, list, ok := strings.Cut(entry, "=")
		values := strings.Split(list, ",")
		if !ok || slices.ContainsFunc(append(values, key), func(v string) bool { return len(strings.Fields(v)) != 1 }) {
			return nil, fmt.Errorf("-set %q is not of the form key=v1,v2; give each parameter its own -set", entry)
		}
		if len(all)*len(values) > limit {
			return nil, fmt.Errorf("-set may give at most %s here; list fewer values, or lower -repeats", show.Counted(limit, "combination"))
		}
		var longer []string
		for _, params := range all {
			for _, value := range values {
				longer = append(longer, strings.TrimSpace(params+" "+strings.TrimSpace(key)+"="+strings.TrimSpace(value)))
			}
		}
		all = longer
	}
	return all, nil
}

// ParamValue returns the value of one parameter as params writes it, or "".
func ParamValue(params table.Text, key string) string {
	for field := range strings.FieldsSeq(string(params)) {
		if value, ok := strings.CutPrefix(field, key+"="); ok {
			return value
		}
	}
	return ""
}

// FamilyBound is the application's factor, or else the record's own bound. The factor
// holds at every size, whereas the bound measured on a small instance can be lower,
// as 2 − 2/n is for Steiner trees.
func FamilyBound(r measure.Record) table.Num {
	if _, ok := r.Factor.Get(); ok {
		return r.Factor
	}
	return r.Bound
}

// RatioBracket returns what is known of cost/OPT: both ends, or neither. They are equal
// if the optimum is proved or published.
func RatioBracket(r measure.Record) (low, high table.Num) {
	if _, known := r.RatioOPT.Get(); known {
		return r.RatioOPT, r.RatioOPT
	}
	if _, bounded := r.RatioOPTHigh.Get(); !bounded {
		return low, high
	}
	return r.RatioOPTLow, r.RatioOPTHigh
}

// baselines has, by problem, the heuristic that a practitioner would try first: its name
// in package algorithm, and in the column baseline.
var baselines = map[string]struct{ name, label string }{
	"set-cover":        {"chvatal", "Chvátal"},
	"covering-program": {"chvatal", "Chvátal"},
	"knapsack-cover":   {"density", "density"},
	"steiner-forest":   {"shortest-path", "shortest-path"},
}

// Baseline returns a problem's baseline heuristic and its label, or nil if it has none.
func Baseline(p solver.Problem) (a algorithm.Algorithm, label string) {
	b := baselines[p.Kind()]
	for _, a := range algorithm.Builtins() {
		if a.Name() == b.name {
			return a, b.label
		}
	}
	return nil, ""
}

// WorkTimeout is the time limit of a study under work limits. It only guards against a
// hang, and lies far above them, so that a busy machine gets the same results.
const WorkTimeout = 3 * time.Minute
