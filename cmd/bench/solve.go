package main

import (
	"context"
	"fmt"
	"time"

	"pdcover/certificate"
	"pdcover/internal/atomicfile"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/solver"
)

func runSolve(c *console, args []string) error {
	flags := newFlags("solve [flags] FILE...")
	reading := readFlags(flags)
	var o measure.Options
	cleanup := flags.Bool("cleanup", false, "add the reverse clean-up to single systems; product systems always have it")
	flags.BoolVar(&o.LP, "lp", false, "solve the truncated LP and the textbook LP")
	flags.BoolVar(&o.OPT, "opt", false, "find the integer optimum")
	engine := flags.String("engine", "auto", "the LP `engine`: lpsolve, or embedded, which auto stands for")
	flags.DurationVar(&o.Timeout, "timeout", time.Minute, "the time for -lp and -opt together, on each instance; 0 means no limit")
	asJSON := flags.Bool("json", false, "print one JSON object for each instance")
	certPath := flags.String("cert", "", "write a certificate for bench verify to this `file`")
	paths, err := c.parse(flags, args)
	switch {
	case err != nil:
		return err
	case len(paths) == 0:
		return badUsage(flags, "no instance file")
	case o.Timeout < 0:
		return badUsage(flags, "-timeout cannot be negative")
	case *certPath == "-":
		return badUsage(flags, "-cert takes a file's name, since standard output holds the results")
	case *certPath != "" && len(paths) > 1:
		return badUsage(flags, "-cert takes one instance file")
	case *certPath != "" && atomicfile.Same(*certPath, paths[0]):
		return badUsage(flags, "-cert would overwrite the instance file %s", shown(*certPath))
	}
	if *certPath != "" && c.streamAt(*certPath) == nil {
		if err := mayHoldCertificates(*certPath); err != nil {
			return err
		}
	}
	if o.Natural = o.LP; *cleanup {
		o.Solve.Cleanup = solver.CleanupOn
	}
	if o.LP || o.OPT || *engine != "auto" {
		if o.Bounds.Engine, err = lpbound.Open(*engine); err != nil {
			return err
		}
	}
	if o.LP || o.OPT {
		fmt.Fprintln(c.stderr, "engine:", o.Bounds.Engine.Name())
	}
	var certs []*certificate.Certificate
	for _, path := range paths {
		instances, err := c.read(path, reading)
		c.report(err)
		for _, in := range instances {
			m, err := measure.Measure(context.Background(), in.Problem, o)
			if m != nil && *asJSON {
				printJSON(c.stdout, in, m)
			} else if m != nil {
				printPlain(c, in, m)
			}
			if err == nil && *certPath != "" {
				var cert *certificate.Certificate
				cert, err = certify(in, m.Solution)
				certs = append(certs, cert)
			}
			c.report(about(in, err))
			if c.stdout.Flush() != nil {
				return nil
			}
		}
	}
	if *certPath == "" || c.status != 0 {
		return nil
	}
	return c.writeCertificates(*certPath, certs)
}
