package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"

	"pdcover/algorithm"
	"pdcover/experiments"
)

func runStudy(c *console, args []string) error {
	flags := newFlags("-exp NAME [flags]")
	config := studyConfig(c, flags)
	name := flags.String("exp", "", "the `name` of the study: "+strings.Join(experiments.Studies(), ", ")+" or all")
	flags.StringVar(&config.Engine, "engine", "auto", "the LP `engine`: lpsolve, embedded, or auto, which takes lp_solve only for tightness and table1")
	flags.Uint64Var(&config.Seed, "seed", 1, "the seed of every random choice")
	flags.BoolVar(&config.Quick, "quick", false, "run a small version of the study")
	flags.BoolVar(&config.Fresh, "fresh", false, "reuse no result of an earlier run")
	flags.DurationVar(&config.Timeout, "timeout", 0, "the time for the LP and OPT of one instance, or for one search, such as 30s (default: the study's own)")
	flags.Func("data", "for files and compare: a `folder` of instance files; may be repeated", func(dir string) error {
		if config.Data == "" {
			config.Data = dir
		} else {
			config.MoreData = append(config.MoreData, dir)
		}
		return nil
	})
	var specs []string
	flags.Func("algorithm", "for compare, where it may be repeated, and search: "+algorithmHelp(), func(spec string) error {
		specs = append(specs, spec)
		return nil
	})
	flags.Func("shard", "run only the part `I/N`; auto reads it from a Slurm job array", func(text string) (err error) {
		if config.AutoShard = text == "auto"; !config.AutoShard {
			config.Shard, err = experiments.ParseShard(text, os.Getenv)
		}
		return err
	})
	flags.StringVar(&config.Family, "family", "", "for random, compare and search: sweep only the family of this `name`")
	flags.Func("set", "for random, compare and search: sweep a parameter over `key=v1,v2`; may be repeated", func(text string) error {
		config.Set = append(config.Set, text)
		return nil
	})
	flags.IntVar(&config.Repeats, "repeats", 0, "for random, compare and search: the `number` of seeds at each point (default: the sweep's own)")
	operands, err := c.parse(flags, args)
	switch {
	case err != nil:
		return err
	case len(operands) > 0:
		return badUsage(flags, "unexpected argument %s", shown(operands[0]))
	case *name == "":
		return badUsage(flags, "no study is named")
	}
	return untilSignal(specs, func(ctx context.Context, algorithms []algorithm.Algorithm) error {
		config.Algorithms = algorithms
		return c.ended(ctx, experiments.Run(ctx, *name, *config))
	})
}

// studyConfig defines the flags that a study and the report share.
func studyConfig(c *console, flags *flag.FlagSet) *experiments.Config {
	config := &experiments.Config{Stdout: flushingWriter{c}, Stderr: c.stderr}
	flags.StringVar(&config.Out, "out", ".", "the `folder` that receives results/ and plots/")
	flags.IntVar(&config.Jobs, "j", 0, "the `number` of cores to use (default: all)")
	return config
}

// flushingWriter shows each study's table when the study ends. The console
// reports a failed write.
type flushingWriter struct{ c *console }

func (w flushingWriter) Write(p []byte) (int, error) {
	w.c.stdout.Write(p)
	w.c.stdout.Flush()
	return len(p), nil
}

// ended returns the error of a study or the report as the command's. A signal is no
// error, and loses no finished result.
func (c *console) ended(ctx context.Context, err error) error {
	switch {
	case err != nil && ctx.Err() != nil:
		fmt.Fprintln(c.stderr, "bench: interrupted; the same command goes on from here")
		c.status = statusInterrupted
		return nil
	case errors.Is(err, experiments.ErrFailed):
		return failure{err}
	default:
		return err
	}
}
