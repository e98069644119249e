package precedence

import "pdcover/internal/schema"

// Layout ties the fields of an instance file to the problem.
func (p *Problem) Layout() schema.Layout {
	return schema.Layout{
		Fields: []schema.Field{
			schema.Required("cost", &p.Cost, schema.Numbers),
			schema.Required("weights", &p.Weights, schema.ListOf(schema.Numbers)),
			schema.Required("demands", &p.Demands, schema.Numbers),
			schema.Required("arcs", &p.Arcs, schema.IndexPairs),
		},
		Note: p.noteWithoutArcs,
	}
}

// noteWithoutArcs remarks on a file that uses this problem only for its demands.
func (p *Problem) noteWithoutArcs() string {
	if len(p.Arcs) > 0 || len(p.Demands) == 0 || len(p.Cost) < 2 {
		return ""
	}
	const weak = "there are no arcs, so the factor is the number of elements and the lower bound may be far too low"
	if len(p.Demands) == 1 {
		return weak + "; knapsack-cover states this better"
	}
	return weak + "; covering-program states this better"
}
