package instance

import (
	"errors"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver/program"
)

// readLong reads a row for each set and member. A set's cost may stand in any of its rows.
func (sh *sheet) readLong() *Error {
	if err := sh.repeatedColumn(keyword); err != nil {
		return err
	}
	set, member, _ := pairColumns(sh.header)
	cost := costColumn(sh.header)
	var sets, members register
	var firstLine, costLine []int
	err := sh.eachRow(func(r record) *Error {
		for i, cell := range r.cells {
			if i != set && i != member && i != cost && cell != "" && isValue(cell) {
				return sh.fault(r, i, errors.New("the long form has only set, member and cost; remove this column, or use the wide form for amounts"))
			}
		}
		if r.cell(set) == "" {
			return sh.fault(r, set, errors.New("the row names no set"))
		}
		if r.cell(member) == "" && isTotal(r.cell(set)) {
			return sh.fault(r, set, errTotal)
		}
		e, added := sets.add(r.cell(set))
		if added {
			sh.Cost = append(sh.Cost, rat.Int(1))
			firstLine, costLine = append(firstLine, r.line), append(costLine, 0)
		}
		if r.cell(cost) != "" {
			price, err := sh.number(r, cost)
			if err != nil {
				return err
			}
			if costLine[e] > 0 && !price.Equal(sh.Cost[e]) {
				return sh.fault(r, cost, fmt.Errorf("the set %s has another cost on line %d; keep one", quote([]byte(r.cell(set))), costLine[e]))
			}
			sh.Cost[e], costLine[e] = price, r.line
		}
		if r.cell(member) != "" {
			i, added := members.add(r.cell(member))
			if added {
				sh.Rows = append(sh.Rows, program.Row{Demand: rat.Int(1)})
			}
			sh.Rows[i].Elements = append(sh.Rows[i].Elements, int32(e))
		}
		return nil
	})
	if e := slices.Index(costLine, 0); err == nil && cost >= 0 && e >= 0 {
		return &Error{Line: firstLine[e], Cause: fmt.Errorf("the set %s has no cost in any of its rows", quote([]byte(sets.names[e])))}
	}
	for i := range sh.Rows {
		slices.Sort(sh.Rows[i].Elements)
		sh.Rows[i].Elements = slices.Compact(sh.Rows[i].Elements)
	}
	sh.names, sh.requirements = sets.names, members.names
	sh.warnings = append(sets.lookalikes(), members.lookalikes()...)
	return err
}

// register numbers names in the order in which they first appear.
type register struct {
	names []string
	index map[string]int
}

func (g *register) add(name string) (i int, added bool) {
	key := nameKey(name)
	if i, ok := g.index[key]; ok {
		return i, false
	}
	if g.index == nil {
		g.index = map[string]int{}
	}
	g.index[key] = len(g.names)
	g.names = append(g.names, name)
	return len(g.names) - 1, true
}

// lookalikes warns of the first two names that differ only in letter case or a final stop.
func (g *register) lookalikes() []string {
	seen := map[string]string{}
	for _, name := range g.names {
		if other, ok := seen[keyword(name)]; ok {
			return []string{fmt.Sprintf("%q and %q are taken for two names", other, name)}
		}
		seen[keyword(name)] = name
	}
	return nil
}
