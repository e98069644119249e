package flowcover

import "pdcover/internal/schema"

// Layout ties the fields of an instance file to the problem.
func (p *Problem) Layout() schema.Layout {
	item := schema.ObjectOf(func(it *Item) []schema.Field {
		return []schema.Field{
			schema.Required("path", &it.Path, schema.Index),
			schema.Required("from", &it.From, schema.Index),
			schema.Required("to", &it.To, schema.Index),
		}
	})
	return schema.Layout{Fields: []schema.Field{
		schema.Required("cost", &p.Cost, schema.Numbers),
		schema.Required("weight", &p.Weight, schema.Numbers),
		schema.Required("demand", &p.Demand, schema.Numbers),
		schema.Required("paths", &p.Paths, schema.ListOf(schema.Indices)),
		schema.Required("items", &p.Items, schema.ListOf(item)),
	}}
}
