package study

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Shard is part Index, counted from 1, of Count. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N". For "auto" it asks getenv, such as [os.Getenv], for the
// place of this process in a Slurm job array.
func ParseShard(text string, getenv func(string) string) (Shard, error) {
	if text == "auto" {
		return slurmShard(getenv)
	}
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if errIndex != nil || errCount != nil {
		return Shard{}, fmt.Errorf("a shard reads I/N, as in 2/8, or auto; not %q", text)
	}
	s := Shard{Index: index, Count: count}
	return s, s.Check()
}

// Check refuses an index outside 1 to Count.
func (s Shard) Check() error {
	if s.Index < 1 || s.Index > s.Count {
		return fmt.Errorf("there is no shard %d/%d: the shards of I/N are numbered from 1 to N", s.Index, s.Count)
	}
	return nil
}

// slurmShard numbers the tasks of an evenly spaced array, such as 1-8, 0-7 or
// 10-40:10, from 1.
func slurmShard(getenv func(string) string) (Shard, error) {
	var problems []error
	read := func(name string, fallback int) int {
		name = "SLURM_ARRAY_TASK_" + name
		text := getenv(name)
		if text == "" && fallback >= 0 {
			return fallback
		}
		n, err := strconv.Atoi(text)
		if err != nil {
			problems = append(problems, fmt.Errorf("shard auto needs a Slurm job array (sbatch --array=1-N), but %s is %q; elsewhere use I/N", name, text))
		}
		return n
	}
	const required = -1
	id, count := read("ID", required), read("COUNT", required)
	first, step := read("MIN", 1), max(read("STEP", 1), 1)
	last := read("MAX", max(first+(count-1)*step, 0))
	switch {
	case len(problems) > 0:
		return Shard{}, problems[0]
	case last != first+(count-1)*step || (id-first)%step != 0 || count == 1 && id > 1:
		// Most likely some tasks of a larger array, submitted again. Their
		// number says nothing about the number of shards.
		return Shard{}, errors.New("shard auto needs a whole job array, such as --array=1-8; submit all of it again (finished shards end at once), or use I/N")
	}
	s := Shard{Index: (id-first)/step + 1, Count: count}
	return s, s.Check()
}
