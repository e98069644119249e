package instance

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/flowcover"
	"pdcover/solver/knapsack"
	"pdcover/solver/multicut"
	"pdcover/solver/polymatroid"
	"pdcover/solver/precedence"
	"pdcover/solver/setcover"
	"pdcover/solver/steiner"
)

// problems lists what the JSON format can hold. A new application is one line here
// and one function that names its fields, which serves reading and writing alike.
var problems = []jsonProblem{
	problemOf(explicitLayout),
	problemOf(productLayout),
	problemOf(polymatroidLayout),
	problemOf(knapsackLayout),
	problemOf(setCoverLayout),
	problemOf(flowCoverLayout),
	problemOf(precedenceLayout),
	problemOf(steinerLayout),
	problemOf(multicutLayout),
}

// layout ties the fields of a file to one problem.
type layout struct {
	// fields are read and written in this order, the optional ones last.
	fields []field
	// costs are the problem's cost coefficients.
	costs []rat.Rat
	// finish, if not nil, completes the problem once its fields are read.
	finish func() error
	// opaque says that the fields cannot express this problem.
	opaque bool
}

type jsonProblem struct {
	kind  string
	empty func() solver.Problem
	// layout returns false for a problem of another type.
	layout func(solver.Problem) (layout, bool)
}

func problemOf[T any, P interface {
	*T
	solver.Problem
}](layoutOf func(P) layout) jsonProblem {
	return jsonProblem{
		kind:  P(new(T)).Kind(),
		empty: func() solver.Problem { return P(new(T)) },
		layout: func(p solver.Problem) (layout, bool) {
			if p, ok := p.(P); ok {
				return layoutOf(p), true
			}
			return layout{}, false
		},
	}
}

func kinds() []string {
	names := make([]string, len(problems))
	for i, p := range problems {
		names[i] = p.kind
	}
	return names
}

// layoutOf returns the fields of a problem, if the format can express it.
func layoutOf(p solver.Problem) (layout, bool) {
	for _, candidate := range problems {
		if l, ok := candidate.layout(p); ok {
			return l, !l.opaque
		}
	}
	return layout{}, false
}

func explicitLayout(p *explicit.System) layout {
	return layout{costs: p.Cost, fields: []field{
		required("cost", &p.Cost, numbers),
		required("rows", &p.Rows, rowsOver(&p.Cost)),
	}}
}

func productLayout(p *explicit.Product) layout {
	member := objectOf(func(m *explicit.Member) []field {
		return []field{optional("priority", &m.Priority, signed, false), required("rows", &m.Rows, rowsOver(&p.Cost))}
	})
	return layout{costs: p.Cost, fields: []field{
		required("cost", &p.Cost, numbers),
		required("systems", &p.Systems, listOf(member, stacked)),
	}}
}

// rowsOver returns the codec of dense rows with one coefficient for each cost.
func rowsOver(cost *[]rat.Rat) codec[*explicit.Rows] {
	var a []rat.Rat // one row at a time, so that reading allocates nothing
	var r rat.Rat
	reused := codec[[]rat.Rat]{func(d *decoder) []rat.Rat { return d.appendNumbers(a[:0]) }, numbers.write}
	fields := []field{required("a", &a, reused), required("r", &r, number)}
	return codec[*explicit.Rows]{
		func(d *decoder) *explicit.Rows {
			rows := explicit.NewRows(len(*cost))
			for i := 0; d.more(i); i++ {
				if d.object(fields); d.fits(i + 1) {
					d.check(rows.Add(a, r))
				}
			}
			return rows
		},
		func(e *encoder, rows *explicit.Rows) {
			if rows == nil {
				rows = new(explicit.Rows)
			}
			e.list(rows.Len(), stacked, func(i int) {
				a, r = rows.Row(i)
				e.object(fields)
			})
		},
	}
}

func polymatroidLayout(p *polymatroid.Problem) layout {
	terms := listOf(objectOf(func(t *polymatroid.Term) []field {
		return []field{required("set", &t.Set, indices), required("value", &t.Value, number)}
	}), stacked)
	rank := codec[polymatroid.Rank]{
		func(d *decoder) polymatroid.Rank { return polymatroid.Terms(terms.read(d)) },
		func(e *encoder, r polymatroid.Rank) { terms.write(e, r.(polymatroid.Terms)) },
	}
	l := layout{costs: p.Cost, fields: []field{
		required("cost", &p.Cost, numbers),
		required("ranks", &p.Ranks, listOf(rank, stacked)),
	}}
	for _, r := range p.Ranks {
		if _, listed := r.(polymatroid.Terms); !listed {
			l.opaque = true
		}
	}
	return l
}

func knapsackLayout(p *knapsack.Problem) layout {
	cost, weight, copies := itemValues{plain: p.Cost}, itemValues{plain: p.Weight}, p.Copies
	costs := p.Cost
	if len(p.Marginals) > 0 {
		costs, copies = slices.Clone(costs), slices.Clone(copies)
	}
	for e, m := range p.Marginals {
		costs = append(costs, m.Cost...)
		cost.setList(e, m.Cost)
		weight.setList(e, m.Weight)
		if copies != nil {
			copies[e] = rat.Int(int64(len(m.Cost)))
		}
	}
	return layout{
		costs: costs,
		fields: []field{
			required("cost", &cost, items),
			required("weight", &weight, items),
			required("demand", &p.Demand, number),
			optional("copies", &copies, numbers, copies == nil),
		},
		finish: func() error { return joinItems(p, cost, weight, copies) },
	}
}

func setCoverLayout(p *setcover.Problem) layout {
	stated := false
	elements := codec[int]{func(d *decoder) int { stated = true; return count.read(d) }, count.write}
	return layout{
		costs: p.Cost,
		fields: []field{
			required("cost", &p.Cost, numbers),
			required("sets", &p.Sets, listOf(indices, stacked)),
			optional("elements", &p.Elements, elements, false),
		},
		finish: func() error {
			for j := 0; !stated && j < len(p.Sets); j++ {
				for _, i := range p.Sets[j] {
					p.Elements = max(p.Elements, int(i)+1)
				}
			}
			return nil
		},
	}
}

func flowCoverLayout(p *flowcover.Problem) layout {
	item := objectOf(func(it *flowcover.Item) []field {
		return []field{required("path", &it.Path, index), required("from", &it.From, index), required("to", &it.To, index)}
	})
	return layout{costs: p.Cost, fields: []field{
		required("cost", &p.Cost, numbers),
		required("weight", &p.Weight, numbers),
		required("demand", &p.Demand, numbers),
		required("paths", &p.Paths, listOf(indices, stacked)),
		required("items", &p.Items, listOf(item, stacked)),
	}}
}

func precedenceLayout(p *precedence.Problem) layout {
	return layout{costs: p.Cost, fields: []field{
		required("cost", &p.Cost, numbers),
		required("weights", &p.Weights, listOf(numbers, stacked)),
		required("demands", &p.Demands, numbers),
		required("arcs", &p.Arcs, pairsOf(index)),
	}}
}

func graphFields(cost *[]rat.Rat, edges, pairs *[][2]int) []field {
	return []field{
		required("cost", cost, numbers),
		required("edges", edges, pairsOf(vertex)),
		required("pairs", pairs, pairsOf(vertex)),
	}
}

func steinerLayout(p *steiner.Problem) layout {
	return layout{costs: p.Cost, fields: graphFields(&p.Cost, &p.Edges, &p.Pairs)}
}

func multicutLayout(p *multicut.Problem) layout {
	return layout{costs: p.Cost, fields: append(graphFields(&p.Cost, &p.Edges, &p.Pairs), optional("root", &p.Root, vertex, false))}
}
