package driver

import (
	"context"
	"fmt"
	"io/fs"
	"os"

	"pdcover/experiments/internal/report"
	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/study"
)

// redrawJoint draws a joint figure from the results in c.Out, and prints its first finding.
func redrawJoint(ctx context.Context, joint *study.Joint, c study.Config) error {
	unlock, err := runner.Lock(ctx, c.Out, outputLock, c.Stderr)
	if err != nil {
		return err
	}
	defer unlock()
	sec, plots, err := jointSection(ctx, joint, os.DirFS(outPath(c, resultsDir)), c.Jobs)
	if err != nil && ctx.Err() == nil { // another study's CSV is not this one's failure
		fmt.Fprintf(c.Stderr, "warning: %s is not drawn: %v\n", outPath(c, plotsDir+joint.Name), err)
		return nil
	}
	if err != nil || len(plots) == 0 {
		return err
	}
	if err := replaceFiles(c, plots); err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.Stdout, "\n%s See %s.png.\n", sec.Findings[0], plotsDir+joint.Name)
	return err
}

func jointSection(ctx context.Context, joint *study.Joint, results fs.FS, jobs int) (report.Section, []study.File, error) {
	sec, err := runner.Await(ctx, func() (study.Section, error) { return joint.Present(results) })
	if err != nil {
		return report.Section{}, nil, err
	}
	figures, plots, err := reportFigures(ctx, sec.Figures, jobs)
	return report.Section{
		ID: joint.Name, Title: joint.Title, Findings: sec.Findings, Figures: figures,
		Command: "bench report", Origin: "Drawn from the results of the studies above.",
	}, plots, err
}
