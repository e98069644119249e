package solver

import (
	"errors"
	"iter"
	"slices"

	"pdcover/rat"
)

// Step is one round of the greedy: it raises some rows of one rank, all by the same
// amount, until an element is tight, and takes that element. The dual gains Y·Rank·Rows.
type Step struct {
	Y       rat.Rat // what each raised row gains; 0 after a tie
	Rank    rat.Rat // of each raised row
	Rows    int     // how many are raised
	Element int
	Copies  rat.Rat // that this step takes
	Dual    rat.Rat // the dual's value after this step
}

// Tracer is a problem that tells the steps of its own greedy, at any size. For any
// other problem, [Trace] runs the general algorithm on the view.
type Tracer interface {
	// Steps yields a step, without its Dual, for each entry of run.Order. run is the
	// problem's own.
	Steps(run *Run) (iter.Seq[Step], error)
}

// Trace returns the steps of a problem's run, as the paper's algorithm takes them. They
// are worked out one at a time, so a long trace takes no more memory than the run. The
// last step's Dual is the run's. In a run that is not exact, the steps' gains add up to
// that only as nearly as the run was rounded.
func Trace(p Problem, run *Run) (iter.Seq[Step], error) {
	tell := func(run *Run) (iter.Seq[Step], error) { return ViewSteps(p, run) }
	if tracer, ok := p.(Tracer); ok {
		tell = tracer.Steps
	}
	steps, err := tell(run)
	if err != nil {
		return nil, err
	}
	return func(yield func(Step) bool) {
		var sum rat.Rat
		left := len(run.Order)
		for step := range steps {
			sum = sum.Add(step.Y.Mul(step.Rank).Mul(rat.Int(int64(step.Rows))))
			step.Dual = sum
			if left--; !run.Exact && (left == 0 || run.Dual.Less(sum)) {
				step.Dual = run.Dual
			}
			if !yield(step) {
				return
			}
		}
	}, nil
}

// ViewSteps is [Tracer.Steps] by the general algorithm on a problem's view. It fails if
// that chooses other elements than run did.
func ViewSteps(p Problem, run *Run) (iter.Seq[Step], error) {
	v, err := p.View()
	if err != nil {
		return nil, err
	}
	general, err := Greedy(v)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(general.Order, run.Order) {
		return nil, errors.New("the problem has no method Steps, and its view chooses other elements")
	}
	steps := make([]Step, len(run.Order))
	for i, row := range RaisedRows(v, general) {
		raise := general.Raises[i]
		e := int(run.Order[raise.Step])
		steps[raise.Step] = Step{
			Y: raise.Y, Rank: v.Systems[raise.System].Rank(row), Rows: steps[raise.Step].Rows + 1,
			Element: e, Copies: run.X[e],
		}
	}
	return slices.Values(steps), nil
}

// Rounds yields each chosen element in order, with the raises whose Step is its place.
func (r *Run) Rounds() iter.Seq2[int32, []Raise] {
	return func(yield func(int32, []Raise) bool) {
		rest := r.Raises
		for t, e := range r.Order {
			n := 0
			for n < len(rest) && rest[n].Step == t {
				n++
			}
			if !yield(e, rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// TotalY returns the sum of the raises.
func TotalY(raises []Raise) rat.Rat {
	var sum rat.Rat
	for _, raise := range raises {
		sum = sum.Add(raise.Y)
	}
	return sum
}
