package applications_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"pdcover/applications"
	"pdcover/certificate"
	"pdcover/instance"
	"pdcover/internal/schema"
	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
)

// Staffing hires people so that each shift has enough of them.
type Staffing struct {
	Cost   []rat.Rat
	Shifts []Shift
}

// Shift needs so many of the people who are available for it.
type Shift struct {
	Needed    int
	Available []int32
}

func (p *Staffing) Layout() schema.Layout {
	shift := schema.ObjectOf(func(s *Shift) []schema.Field {
		return []schema.Field{
			schema.Required("needed", &s.Needed, schema.Count),
			schema.Required("available", &s.Available, schema.Indices),
		}
	})
	return schema.Layout{Fields: []schema.Field{
		schema.Required("cost", &p.Cost, schema.Numbers),
		schema.Required("shifts", &p.Shifts, schema.ListOf(shift)),
	}}
}

func (p *Staffing) Validate() error {
	for i, shift := range p.Shifts {
		for _, e := range shift.Available {
			if e < 0 || int(e) >= len(p.Cost) {
				return solver.Invalidf("shifts", i, "there is no person %d", e)
			}
		}
	}
	return solver.NonNegative("cost", p.Cost)
}

// view has a system for each shift, whose rank is the number of people still missing.
func (p *Staffing) view() *solver.View {
	v := &solver.View{Cost: p.Cost, Product: true}
	for _, shift := range p.Shifts {
		var u solver.Set
		for _, e := range shift.Available {
			u = u.With(int(e))
		}
		v.Systems = append(v.Systems, solver.Boolean{Support: u, R: func(unchosen solver.Set) rat.Rat {
			return rat.Int(int64(shift.Needed - u.Minus(unchosen).Len()))
		}})
	}
	return v
}

// The general algorithms serve until the application has faster ones of its own.

func (p *Staffing) Kind() string                                  { return "staffing" }
func (p *Staffing) Size() int                                     { return len(p.Cost) }
func (p *Staffing) Objective(x []rat.Rat) rat.Rat                 { return rat.Dot(p.Cost, x) }
func (p *Staffing) Feasible(x []rat.Rat) error                    { return solver.Feasible(p.view(), x) }
func (p *Staffing) Greedy(solver.Arithmetic) (*solver.Run, error) { return solver.Greedy(p.view()) }
func (p *Staffing) Cleanup(run *solver.Run) []rat.Rat             { return solver.Cleanup(p.view(), run) }
func (p *Staffing) Guarantee() solver.Guarantee                   { return solver.Guarantee{Product: true} }
func (p *Staffing) View() (*solver.View, error)                   { return p.view(), nil }

// With one line in the list, an application has files, bounds and certificates.
func Example_newApplication() {
	remove := applications.Add[Staffing]("Staffing") // stands for the line of[Staffing]("Staffing")
	defer remove()

	const file = `{"format": "pdcover/1", "problem": "staffing", "cost": [3, 2, 4, 3], "shifts": [
		{"needed": 2, "available": [0, 1, 2]},
		{"needed": 1, "available": [2, 3]},
		{"needed": 1, "available": [0, 3]}]}`
	read, err := instance.Read(strings.NewReader(file), "week.json", instance.Options{})
	if err != nil {
		log.Fatal(err)
	}
	p := read[0].Problem
	m, err := measure.Measure(context.Background(), p, measure.Options{LP: true, OPT: true})
	if err != nil {
		log.Fatal(err)
	}
	c, err := certificate.New(p, m.Solution)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("dual", c.Dual, "OPT", m.OPT.Value, "cost", c.Cost, "error:", c.Check(p))

	_, err = instance.Read(strings.NewReader(strings.Replace(file, "[2, 3]", "[2, 9]", 1)), "week.json", instance.Options{})
	fmt.Println(err)
	// Output:
	// dual 13/2 OPT 7 cost 7 error: <nil>
	// week.json: line 3: shifts[1]: there is no person 9
}
