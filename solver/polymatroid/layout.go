package polymatroid

import "pdcover/internal/schema"

// Layout ties the fields of an instance file to the problem. They can express only
// ranks that are [Terms].
func (p *Problem) Layout() schema.Layout {
	terms := schema.ListOf(schema.ObjectOf(func(t *Term) []schema.Field {
		return []schema.Field{schema.Required("set", &t.Set, schema.Indices), schema.Required("value", &t.Value, schema.Number)}
	}))
	rank := schema.Codec[Rank]{
		Read:  func(r schema.Reader) Rank { return Terms(terms.Read(r)) },
		Write: func(w schema.Writer, rank Rank) { terms.Write(w, rank.(Terms)) },
	}
	l := schema.Layout{Fields: []schema.Field{
		schema.Required("cost", &p.Cost, schema.Numbers),
		schema.Required("ranks", &p.Ranks, schema.ListOf(rank)),
	}}
	for _, r := range p.Ranks {
		if _, listed := r.(Terms); !listed {
			l.Opaque = true
		}
	}
	return l
}
