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
		a, id, err := ReadArray(getenv)
		if err != nil {
			return Shard{}, err
		}
		return a.Shard(id)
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

// An Array is the tasks of a Slurm job array: Count ids, from First to Last. Step is
// their distance, if they are evenly spaced.
type Array struct{ First, Last, Step, Count int }

// ReadArray asks getenv for the job array of this process, and its id there.
func ReadArray(getenv func(string) string) (a Array, id int, err error) {
	read := func(name string, fallback int) int {
		name = "SLURM_ARRAY_TASK_" + name
		text := getenv(name)
		if text == "" && fallback >= 0 {
			return fallback
		}
		n, bad := strconv.Atoi(text)
		if bad != nil && err == nil {
			err = fmt.Errorf("shard auto needs a Slurm job array (sbatch --array=1-N), but %s is %q; elsewhere use I/N", name, text)
		}
		return n
	}
	const required = -1
	id = read("ID", required)
	a = Array{Count: read("COUNT", required), First: read("MIN", 1), Step: max(read("STEP", 1), 1)}
	a.Last = read("MAX", max(a.First+(a.Count-1)*a.Step, 0))
	return a, id, err
}

// Holds reports whether an evenly spaced array has the id.
func (a Array) Holds(id int) bool { return a.First <= id && id <= a.Last && (id-a.First)%a.Step == 0 }

// Shard numbers the tasks of a whole array, such as 1-8, 0-7 or 10-40:10, from 1. It
// refuses what looks like some tasks of a larger array, submitted again: Slurm
// gives --array=3,7 as 3-7:4, whose size says nothing of the number of shards.
func (a Array) Shard(id int) (Shard, error) {
	consecutive := a.Step == 1 && a.First <= 1
	multiples := a.Step == a.First && a.Count > 2
	if !consecutive && !multiples || a.Last != a.First+(a.Count-1)*a.Step || !a.Holds(id) {
		return Shard{}, errors.New("shard auto cannot tell the number of shards from part of a job array; use -shard $SLURM_ARRAY_TASK_ID/N, or submit the whole array, such as --array=1-8")
	}
	return Shard{Index: (id-a.First)/a.Step + 1, Count: a.Count}, nil
}
