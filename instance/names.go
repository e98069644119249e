package instance

import (
	"encoding/json"

	"pdcover/internal/schema"
	"pdcover/solver"
)

// namesField returns the JSON field "names", which every problem may have. It is no part
// of the problem, so it does not enter a certificate's digest.
func namesField(d *decoder, names *[]string) schema.Field {
	return schema.Optional("names", names, schema.Codec[[]string]{Read: func(schema.Reader) []string {
		list := []string{}
		d.List(func() { list = append(list, legible(d.quoted("a name in quotation marks"))) }, nil)
		return list
	}})
}

// oneNameEach returns an error unless there are no names, or one for each element.
func oneNameEach(names []string, p solver.Problem) error {
	if names != nil && len(names) != p.Size() {
		return solver.Invalidf("names", -1, "the list has %s for %s", plural(len(names), "name"), plural(p.Size(), "element"))
	}
	return nil
}

// names writes the field "names".
func (e *encoder) names(names []string) {
	e.buf = append(e.buf, `"names": `...)
	e.List(len(names), schema.Filled, func(i int) {
		quoted, _ := json.Marshal(names[i]) // a string always marshals
		e.buf = append(e.buf, quoted...)
	})
}
