package explicit

import (
	"pdcover/internal/schema"
	"pdcover/rat"
)

// Layout ties the fields of an instance file to the problem.
func (p *System) Layout() schema.Layout {
	return schema.Layout{Fields: []schema.Field{
		schema.Required("cost", &p.Cost, schema.Numbers),
		schema.Required("rows", &p.Rows, rowsOver(&p.Cost)),
	}}
}

// Layout ties the fields of an instance file to the problem.
func (p *Product) Layout() schema.Layout {
	member := schema.ObjectOf(func(m *Member) []schema.Field {
		return []schema.Field{schema.Optional("priority", &m.Priority, schema.Signed), schema.Required("rows", &m.Rows, rowsOver(&p.Cost))}
	})
	return schema.Layout{Fields: []schema.Field{
		schema.Required("cost", &p.Cost, schema.Numbers),
		schema.Required("systems", &p.Systems, schema.ListOf(member)),
	}}
}

// rowsOver returns the codec of dense rows with one coefficient for each cost.
func rowsOver(cost *[]rat.Rat) schema.Codec[*Rows] {
	var a []rat.Rat // one row at a time, so that reading allocates nothing
	var rank rat.Rat
	reused := schema.Numbers
	reused.Read = func(r schema.Reader) []rat.Rat { return r.Numbers(a[:0], nil) }
	fields := []schema.Field{schema.Required("a", &a, reused), schema.Required("r", &rank, schema.Number)}
	return schema.Codec[*Rows]{
		Read: func(r schema.Reader) *Rows {
			rows := NewRows(len(*cost))
			r.List(func() {
				r.Object(fields)
				r.Check(rows.Add(a, rank))
			}, nil)
			return rows
		},
		Write: func(w schema.Writer, rows *Rows) {
			if rows == nil {
				rows = new(Rows)
			}
			w.List(rows.Len(), schema.Stacked, func(i int) {
				a, rank = rows.Row(i)
				w.Object(fields)
			})
		},
	}
}
