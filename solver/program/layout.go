package program

import (
	"slices"

	"pdcover/internal/schema"
)

// Layout ties the fields of an instance file to the problem.
func (p *Problem) Layout() schema.Layout {
	weighted := schema.ObjectOf(rowFields)
	unweighted := schema.ObjectOf(func(r *Row) []schema.Field {
		return slices.DeleteFunc(rowFields(r), func(f schema.Field) bool { return f.Name == "weights" })
	})
	row := schema.Codec[Row]{Read: weighted.Read, Write: func(w schema.Writer, r Row) {
		if r.Weights == nil {
			unweighted.Write(w, r)
		} else {
			weighted.Write(w, r)
		}
	}}
	return schema.Layout{Fields: []schema.Field{
		schema.Required("cost", &p.Cost, schema.Numbers),
		schema.Optional("copies", &p.Copies, schema.Numbers).OmitIf(p.Copies == nil),
		schema.Required("rows", &p.Rows, schema.ListOf(row)),
	}}
}

func rowFields(r *Row) []schema.Field {
	return []schema.Field{
		schema.Required("elements", &r.Elements, schema.Indices),
		schema.Optional("weights", &r.Weights, schema.Numbers),
		schema.Required("demand", &r.Demand, schema.Number),
	}
}
