package steiner

import "pdcover/internal/schema"

// Layout ties the fields of an instance file to the problem.
func (p *Problem) Layout() schema.Layout {
	return schema.Layout{Fields: []schema.Field{
		schema.Required("cost", &p.Cost, schema.Numbers),
		schema.Required("edges", &p.Edges, schema.VertexPairs),
		schema.Required("pairs", &p.Pairs, schema.VertexPairs),
	}}
}
