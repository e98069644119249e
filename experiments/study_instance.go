package experiments

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/solver"
)

// measureOptions returns o with the run's engine, and its time limit if o has none.
func (c Config) measureOptions(o MeasureOptions) MeasureOptions {
	o.Bounds.Engine = c.engine
	o.Timeout = cmp.Or(o.Timeout, c.Timeout)
	return o
}

// genCommand returns the command that writes a generated instance.
func genCommand(family, params string, seed uint64) string {
	return strings.Join(strings.Fields(fmt.Sprintf("bench gen %s %s seed=%d", family, params, seed)), " ")
}

// instanceTask measures one generated instance. If that fails, or a check does,
// the record has no values, and a note with the cause and the command.
func instanceTask(c Config, family, params string, seed uint64, o MeasureOptions) task[Record] {
	// A wrong family or parameter is reported when the task runs.
	if f, err := generators.Lookup(family); err == nil {
		if canonical, err := f.Canonical(params); err == nil {
			params = canonical
		}
	}
	o = c.measureOptions(o)
	command := genCommand(family, params, seed)
	id := strings.TrimPrefix(command, "bench gen ")
	if o.Solve != (solver.Options{}) {
		id += fmt.Sprintf(" %+v", o.Solve)
	}
	var kind string
	return task[Record]{
		id:      id,
		command: command,
		run: func(ctx context.Context) (Record, error) {
			p, err := generators.Generate(family, params, seed)
			if err != nil {
				return Record{}, err
			}
			kind = p.Kind()
			m, err := Measure(ctx, p, o)
			if err != nil {
				return Record{}, err
			}
			return m.Record(family, params, seed), nil
		},
		failed: func(cause string) Record {
			return Record{
				Family: table.Text(family), Params: table.Text(params), Seed: seed, Problem: kind,
				LPStatus: lpbound.Skipped, OPTStatus: lpbound.Skipped,
				Note: table.Text("failed: " + cause + "; to rebuild it: " + command),
			}
		},
	}
}
