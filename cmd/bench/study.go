package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"pdcover/experiments"
)

// statusInterrupted is what a shell reports for a process ended by Ctrl-C.
const statusInterrupted = 130

func runStudy(c *console, args []string) error {
	flags := newFlags("-exp NAME [flags]")
	config := studyConfig(c, flags)
	name := flags.String("exp", "", "the `name` of the study: "+strings.Join(experiments.Studies(), ", ")+" or all")
	flags.StringVar(&config.Engine, "engine", "auto", "the LP `engine`: lpsolve, embedded, or auto, which takes lp_solve only for tightness and table1")
	flags.Uint64Var(&config.Seed, "seed", 1, "the seed of every random choice")
	flags.BoolVar(&config.Quick, "quick", false, "run a small version of the study")
	flags.BoolVar(&config.Fresh, "fresh", false, "reuse no result of an earlier run")
	flags.DurationVar(&config.Timeout, "timeout", 0, "the time for the LP and OPT of one instance, or for one search, such as 30s (default: the study's own)")
	flags.StringVar(&config.Data, "data", "", "the `folder` of instance files, for the study files")
	flags.Func("shard", "run only the part `I/N`; auto reads it from a Slurm job array", func(text string) (err error) {
		if config.AutoShard = text == "auto"; !config.AutoShard {
			config.Shard, err = experiments.ParseShard(text, os.Getenv)
		}
		return err
	})
	flags.StringVar(&config.Family, "family", "", "for random and search: sweep only the family of this `name`")
	flags.Func("set", "for random and search: sweep a parameter over `key=v1,v2`; may be repeated", func(text string) error {
		config.Set = append(config.Set, text)
		return nil
	})
	flags.IntVar(&config.Repeats, "repeats", 0, "for random and search: the `number` of seeds at each point (default: the sweep's own)")
	operands, err := c.parse(flags, args)
	switch {
	case err != nil:
		return err
	case len(operands) > 0:
		return badUsage(flags, "unexpected argument %s", shown(operands[0]))
	case *name == "":
		return badUsage(flags, "no study is named")
	}
	return interruptible(c, func(ctx context.Context) error { return experiments.Run(ctx, *name, *config) })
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

// interruptible runs work under a context that Ctrl-C or a scheduler's SIGTERM
// ends. A second signal kills the process, which loses no finished result either.
func interruptible(c *console, work func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	switch err := work(ctx); {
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
