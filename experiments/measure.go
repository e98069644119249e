package experiments

import (
	"context"
	"errors"

	"pdcover/measure"
	"pdcover/solver"
)

// These types have the fields of their namesakes in package [measure], which new
// programs should use: it links no plotting.
type (
	// MeasureOptions is a [measure.Options].
	MeasureOptions measure.Options
	// Measurement is a [measure.Measurement].
	Measurement measure.Measurement
	// CheckError is a [measure.CheckError].
	CheckError measure.CheckError
	// Record is a [measure.Record].
	Record measure.Record
	// Num is [measure.Num].
	Num = measure.Num
	// Text is [measure.Text].
	Text = measure.Text
)

// Measure calls [measure.Measure].
func Measure(ctx context.Context, p solver.Problem, o MeasureOptions) (*Measurement, error) {
	m, err := measure.Measure(ctx, p, measure.Options(o))
	if failed, ok := errors.AsType[*measure.CheckError](err); ok {
		err = (*CheckError)(failed)
	}
	return (*Measurement)(m), err
}

// Note calls [measure.Measurement.Note].
func (m *Measurement) Note() string { return (*measure.Measurement)(m).Note() }

// Record calls [measure.Measurement.Record].
func (m *Measurement) Record(family, params string, seed uint64) Record {
	return Record((*measure.Measurement)(m).Record(family, params, seed))
}

func (e *CheckError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *CheckError) Unwrap() error { return e.Err }
