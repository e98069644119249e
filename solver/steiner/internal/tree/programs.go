package tree

import (
	"context"
	"errors"

	"pdcover/internal/effort"
	"pdcover/solver"
	"pdcover/solver/steiner/internal/labels"
	"pdcover/solver/steiner/internal/narrow"
	"pdcover/solver/steiner/internal/reduce"
)

const (
	// Up to fewTerminals, labels get as much work as branch and bound. Beyond, they seldom
	// end first.
	fewTerminals = 32
	// A turn of the labels has labelTurn units of work for each vertex and arc.
	labelTurn = 200
	// A tree decomposition is used at once if that takes about cheapTables units of work for
	// each vertex and arc, which is less than a relaxation. It is given up at overrun times
	// its estimate.
	cheapTables, overrun = 1000, 4
)

// programs is the state of the dynamic programs on the root, or on an earlier form of it.
type programs struct {
	labels     *labels.Program // nil if it has run out of memory
	labelsOn   *reduce.Instance
	labelsCost int64 // of the best tree when they began

	order   *narrow.Order // nil if there is none to try
	orderOn *reduce.Instance
}

func (s *search) programShare() int64 {
	if len(s.root.Terminals) <= fewTerminals {
		return 1
	}
	return minorShare
}

// program takes a turn with the dynamic programs, after branch and bound has had some work.
func (s *search) program(ctx context.Context, work int64) {
	p := &s.programs
	if p.orderOn != s.root {
		p.order, p.orderOn = decompose(effort.Of(ctx), s.root), s.root
	}
	if order := p.order; order != nil && order.Work <= max(work, cheapTables*int64(s.root.Size())) {
		if p.order = nil; s.tabulate(ctx, s.root, order) {
			s.prove(s.Cost)
		}
	} else if labels.Suits(s.root.Graph) {
		s.label(ctx)
	}
}

// decompose returns an elimination order of small width, or nil.
func decompose(meter effort.Meter, in *reduce.Instance) *narrow.Order {
	if in.Size() >= hugeSize {
		return nil
	}
	return narrow.NewOrder(meter, in.Graph)
}

// tabulate offers the best tree of an instance, and reports whether it got that far.
func (s *search) tabulate(ctx context.Context, in *reduce.Instance, order *narrow.Order) bool {
	ctx, cancel := effort.Limit(ctx, overrun*(order.Work+cheapTables*int64(in.Size())))
	defer cancel()
	tree, err := order.Solve(effort.Of(ctx), s.target(in))
	if tree != nil {
		s.offer(in.Lift(tree))
	}
	return err == nil
}

// label goes on with the labels. They begin anew once the root has shrunk to two thirds, or
// a cheaper tree has closed half of its gap.
func (s *search) label(ctx context.Context) {
	p := &s.programs
	if p.labelsOn == nil || 3*s.root.Size() < 2*p.labelsOn.Size() || p.labelsCost-s.Cost > s.Cost-s.Bound {
		program, err := labels.New(effort.Of(ctx), s.root.Graph, s.anyTerminal(s.root))
		if err != nil {
			return
		}
		p.labels, p.labelsOn, p.labelsCost = program, s.root, s.Cost
	}
	if p.labels == nil {
		return
	}
	ctx, cancel := effort.Limit(ctx, labelTurn*int64(s.root.Size()))
	defer cancel()
	switch tree, err := p.labels.Run(effort.Of(ctx), s.target(p.labelsOn)); {
	case errors.Is(err, solver.ErrTooLarge):
		p.labels = nil
	case err == nil:
		if tree != nil {
			s.offer(p.labelsOn.Lift(tree))
		}
		s.prove(s.Cost)
	}
}
