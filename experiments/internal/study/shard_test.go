package study

import (
	"strings"
	"testing"
)

func TestParseShard(t *testing.T) {
	for _, c := range []struct {
		text, array string // ID COUNT MIN MAX STEP
		want        Shard  // zero: an error
	}{
		{"2/8", "", Shard{2, 8}},
		{"0/8", "", Shard{}},
		{"9/8", "", Shard{}},
		{"0/0", "", Shard{}},
		{"2", "", Shard{}},
		{"auto", "", Shard{}},
		{"auto", "2 3", Shard{2, 3}},
		{"auto", "3 4 1 4 1", Shard{3, 4}},
		{"auto", "0 4 0 3 1", Shard{1, 4}},
		{"auto", "30 4 10 40 10", Shard{3, 4}},
		{"auto", "1 1 1 1 1", Shard{1, 1}},
		{"auto", "2 1 2 2 1", Shard{}},
		{"auto", "7 2 3 7 4", Shard{}},
		{"auto", "3 2 3 4 1", Shard{}},
		{"auto", "3 3 1 7 1", Shard{}},
	} {
		env := map[string]string{}
		for i, value := range strings.Fields(c.array) {
			env["SLURM_ARRAY_TASK_"+[]string{"ID", "COUNT", "MIN", "MAX", "STEP"}[i]] = value
		}
		got, err := ParseShard(c.text, func(name string) string { return env[name] })
		if (err != nil) != (c.want == Shard{}) || err == nil && got != c.want {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}
