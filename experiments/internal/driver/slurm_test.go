package driver

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"pdcover/experiments/internal/study"
)

func TestPartOfAnArrayKeepsItsShards(t *testing.T) {
	chosen := []study.Any{study.Erase(newToy("toy").Study)}
	c := study.Config{Out: t.TempDir(), Stderr: io.Discard}
	for _, step := range []struct {
		seed  uint64
		array string // ID COUNT MIN MAX STEP
		want  string // 0/0: an error
	}{
		{1, "7 2 3 7 4", "0/0"},
		{1, "5 8 1 8 1", "5/8"},
		{1, "7 2 3 7 4", "7/8"},
		{1, "2 2 1 2 1", "2/8"},
		{1, "4 3 1 8 1", "4/8"},
		{2, "2 4 0 3 1", "3/4"},
		{2, "2 1 2 2 1", "3/4"},
	} {
		for i, value := range strings.Fields(step.array) {
			t.Setenv("SLURM_ARRAY_TASK_"+[]string{"ID", "COUNT", "MIN", "MAX", "STEP"}[i], value)
		}
		c.Seed = step.seed
		got, err := autoShard(chosen, c)
		if fmt.Sprintf("%d/%d", got.Index, got.Count) != step.want || (err != nil) != (step.want == "0/0") {
			t.Errorf("%+v: got %v, %v", step, got, err)
		}
	}
}
