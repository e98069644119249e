package instance

import (
	"io"
	"reflect"

	"pdcover/applications"
	"pdcover/internal/schema"
	"pdcover/rat"
	"pdcover/solver"
)

// layoutOf returns the fields of a problem, if the JSON format can express it. A type
// that only embeds an application's does not count, since it may mean something else.
func layoutOf(p solver.Problem) (schema.Layout, bool) {
	a, ok := applications.Lookup(p.Kind())
	if !ok || reflect.TypeOf(a.New()) != reflect.TypeOf(p) {
		return schema.Layout{}, false
	}
	l := p.(applications.Problem).Layout()
	return l, !l.Opaque
}

// costsOf returns the numbers in the "cost" field of a problem, if it has one.
func costsOf(p solver.Problem) []rat.Rat {
	if p == nil {
		return nil
	}
	costs := collector{encoder: encoder{w: io.Discard}}
	l, _ := layoutOf(p)
	for _, f := range l.Fields {
		if f.Name == "cost" {
			f.Write(&costs)
		}
	}
	return costs.numbers
}

// collector is a [schema.Writer] that keeps the numbers instead of writing them.
type collector struct {
	encoder
	numbers []rat.Rat
}

func (c *collector) Number(x rat.Rat)     { c.numbers = append(c.numbers, x) }
func (c *collector) Numbers(xs []rat.Rat) { c.numbers = append(c.numbers, xs...) }
