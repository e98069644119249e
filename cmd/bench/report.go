package main

import (
	"context"

	"pdcover/experiments"
)

func runReport(c *console, args []string) error {
	flags := newFlags("report -out DIR [DIR...]")
	config := studyConfig(c, flags)
	dirs, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	return interruptible(c, func(ctx context.Context) error { return experiments.Report(ctx, *config, dirs...) })
}
