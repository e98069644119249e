package setcover

import "pdcover/internal/schema"

// Layout ties the fields of an instance file to the problem. Without "elements", the
// ground set ends at the largest member.
func (p *Problem) Layout() schema.Layout {
	const coveredOnce = "a set cover asks for each member once, and has no demands; for those, use the problem covering-program"
	stated := false
	elements := schema.Count
	elements.Read = func(r schema.Reader) int {
		stated = true
		return schema.Count.Read(r)
	}
	return schema.Layout{
		Fields: []schema.Field{
			schema.Required("cost", &p.Cost, schema.Numbers),
			schema.Required("sets", &p.Sets, schema.ListOf(schema.Indices)),
			schema.Optional("elements", &p.Elements, elements),
		},
		Finish: func() error {
			for j := 0; !stated && j < len(p.Sets); j++ {
				for _, i := range p.Sets[j] {
					p.Elements = max(p.Elements, int(i)+1)
				}
			}
			return nil
		},
		Hints:   map[string]string{"demand": coveredOnce, "demands": coveredOnce},
		Warning: p.warnOfMatrix,
	}
}

// warnOfMatrix spots sets that are equally long, hold only 0 and 1, and repeat one.
func (p *Problem) warnOfMatrix() string {
	repeats := false
	for _, set := range p.Sets {
		var times [2]int
		for _, i := range set {
			if i > 1 || len(set) != len(p.Sets[0]) {
				return ""
			}
			times[i]++
			repeats = repeats || times[i] > 1
		}
	}
	if !repeats {
		return ""
	}
	return "the sets repeat members and look like the rows of a 0/1 matrix, but are read as lists of members; write the row [1,0,0,1] as [0,3]"
}
