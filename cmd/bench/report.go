package main

import (
	"context"

	"pdcover/algorithm"
	"pdcover/experiments"
)

func runReport(c *console, args []string) error {
	flags := newFlags("report -out DIR [DIR...]")
	config := studyConfig(c, flags)
	dirs, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	return untilSignal(nil, func(ctx context.Context, _ []algorithm.Algorithm) error {
		return c.ended(ctx, experiments.Report(ctx, *config, dirs...))
	})
}
