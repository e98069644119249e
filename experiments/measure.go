package experiments

import (
	"context"

	"pdcover/measure"
	"pdcover/solver"
)

// These names are those of package [measure], which links no plotting.
type (
	// MeasureOptions has the fields of [measure.Options].
	MeasureOptions measure.Options
	// Measurement is [measure.Measurement].
	Measurement = measure.Measurement
	// CheckError is [measure.CheckError].
	CheckError = measure.CheckError
	// Record is [measure.Record].
	Record = measure.Record
	// Num is [measure.Num].
	Num = measure.Num
	// Text is [measure.Text].
	Text = measure.Text
)

// Measure calls [measure.Measure].
func Measure(ctx context.Context, p solver.Problem, o MeasureOptions) (*Measurement, error) {
	return measure.Measure(ctx, p, measure.Options(o))
}
