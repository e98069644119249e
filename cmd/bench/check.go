package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pdcover/instance"
	"pdcover/measure"
	"pdcover/solver"
)

func runCheck(c *console, args []string) error {
	flags := newFlags("check [flags] FILE")
	reading := readFlags(flags)
	paths, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if len(paths) != 1 {
		return badUsage(flags, "check takes one instance file")
	}
	instances, err := c.read(paths[0], reading)
	for _, in := range instances {
		c.report(about(in, checkInstance(c, in)))
	}
	return err
}

// maxChecked is the most elements that check takes. Merely to build the view of a
// larger instance, whose rows are then too many, would take seconds.
const maxChecked = 1 << 17

func checkInstance(c *console, in instance.Instance) error {
	if n := in.Problem.Size(); n > maxChecked {
		return fmt.Errorf("%w: the instance has %d elements, and check takes at most %d", solver.ErrTooLarge, n, maxChecked)
	}
	v, err := in.Problem.View()
	if err != nil {
		return err
	}
	reports, err := solver.CheckEach(v)
	if err != nil {
		return err
	}
	size := counted(len(v.Cost), "element")
	if v.Product {
		size += ", " + counted(len(v.Systems), "system")
	}
	c.printHeading(in, size)
	var failed []string
	for p := solver.P1; p <= solver.P5; p++ {
		u := slices.IndexFunc(reports, func(r solver.Report) bool { return r.Failure(p) != nil })
		switch {
		case u >= 0 && v.Product:
			c.printf("  %v fails (%s): in system %d, %s\n", p, p.Title(), u, reports[u].Failure(p).Detail)
		case u >= 0:
			c.printf("  %v fails (%s): %s\n", p, p.Title(), reports[u].Failure(p).Detail)
		case slices.ContainsFunc(reports, func(r solver.Report) bool { return !r.Holds(p) }):
			c.printf("  %v not checked (%s): too many pairs of rows\n", p, p.Title())
		default:
			c.printf("  %v holds (%s)\n", p, p.Title())
		}
		if u >= 0 {
			failed = append(failed, p.String())
		}
	}
	params, err := solver.Characterize(v, 0)
	if err != nil {
		return err
	}
	printParams(c, v, params, len(failed) == 0)
	if len(failed) > 0 {
		return failure{errors.New("not a greedy system: it lacks " + strings.Join(failed, ", "))}
	}
	// A view can have every property and still leave out what nothing covers.
	_, err = in.Problem.Greedy(solver.Auto)
	return err
}

func printParams(c *console, v *solver.View, p solver.Params, greedy bool) {
	line := fmt.Sprintf("δ = %v, b = %d, a = %d", p.Delta, p.B, p.A)
	switch {
	case v.Product && p.Binary:
		line += "; the truncation is binary"
	case v.Product:
		line += "; the truncation is not binary"
	case greedy:
		line += fmt.Sprintf("; bound bδ+a = %v", p.SingleBound())
	}
	c.printf("  %s\n", line)
	// The paper's own forms of these, which docs/paper.md compares with δ.
	if !v.Product {
		if beta, gamma, err := measure.BetaGamma(v.Systems[0], solver.MaxPairRows); err == nil {
			c.printf("  β = %v, γ = %v, βγ = %v\n", beta, gamma, beta.Mul(gamma))
		}
	} else if printed, err := measure.PrintedDelta(v, solver.MaxPairRows); err == nil {
		c.printf("  δ as printed = %v\n", printed)
	}
}
