package driver

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/study"
	"pdcover/internal/atomicfile"
)

// autoShard returns the shard of this task of a Slurm job array. Slurm does not say
// that an array is part of an earlier one, so a whole array is noted in the output
// folder, under the command that it runs.
func autoShard(chosen []study.Any, c study.Config) (study.Shard, error) {
	array, id, err := study.ReadArray(os.Getenv)
	if err != nil {
		return study.Shard{}, err
	}
	var commands []string
	for _, s := range chosen {
		commands = append(commands, study.Config{Seed: c.Seed, Quick: c.Quick, Family: c.Family, Set: c.Set, Repeats: c.Repeats, Algorithms: c.Algorithms}.Command(s.Name))
	}
	path := filepath.Join(c.Out, runner.StateDir, runner.Digest(commands...)+".array")

	var whole study.Array
	data, _ := os.ReadFile(path) // without a note, this is the first array
	if json.Unmarshal(data, &whole) == nil && whole.Step > 0 && array.Count < whole.Count && whole.Holds(array.First) && whole.Holds(array.Last) {
		fmt.Fprintf(c.Stderr, "this job array is taken for part of the earlier one of %d tasks; to split the study anew, use another -out\n", whole.Count)
		return whole.Shard(id)
	}
	shard, err := array.Shard(id)
	if err != nil {
		return shard, err
	}
	data, _ = json.Marshal(array)
	var note atomicfile.Batch
	defer note.Discard()
	if err := note.Add(path, data); err != nil {
		return shard, err
	}
	return shard, note.Commit()
}
