package driver

import (
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/study"
)

func TestJointFollowsEachOfItsStudies(t *testing.T) {
	joint := &study.Joint{Name: "both", Title: "Both", Present: func(results fs.FS) (study.Section, error) {
		names, err := fs.Glob(results, "*.csv")
		finding := fmt.Sprint("Drawn from ", names)
		return study.Section{Findings: []string{finding}, Figures: []study.Figure{{Name: "both", Chart: chart.Figure{Title: finding}}}}, err
	}}
	c := study.Config{Out: t.TempDir()}
	var studies []study.Any
	for _, step := range []struct{ name, want string }{{"b", "[b.csv]"}, {"a", "[a.csv b.csv]"}} {
		s := study.Erase(study.Study[int]{
			Name: step.name, Joint: joint,
			Plan: func(study.Config) ([]study.Task[int], error) { return nil, nil },
			Collect: func(_ study.Config, _ []int, out *study.Output) error {
				out.Add(step.name+".csv", []byte("x\n1\n"))
				return nil
			},
			Present: func(fs.FS) (study.Section, error) { return study.Section{}, nil },
		})
		studies = append(studies, s)
		if err := Run(t.Context(), []study.Any{s}, c); err != nil {
			t.Fatal(err)
		}
		if svg, err := os.ReadFile(outPath(c, "plots/both.svg")); err != nil || !strings.Contains(string(svg), step.want) {
			t.Errorf("after %s the figure is not drawn from %s: %v", step.name, step.want, err)
		}
	}
	if err := Report(t.Context(), studies, c, nil); err != nil {
		t.Fatal(err)
	}
	if page, err := os.ReadFile(outPath(c, reportPath)); err != nil || strings.Count(string(page), `id="both"`) != 1 {
		t.Errorf("the report has not one section for it: %v", err)
	}
}
