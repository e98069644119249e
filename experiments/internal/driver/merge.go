package driver

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/atomicfile"
)

// A source is all that the folders given to Report hold of one study: shards, or
// the files of a whole run.
type source struct {
	shards []runner.Shard
	dir    string // of the whole run
	files  []study.File
}

// merge brings the results in dirs into c.Out. It writes nothing unless every
// study that it finds is complete. Without dirs it takes the shards that lie in
// c.Out itself, unless a later run has overtaken them.
func merge(ctx context.Context, known []study.Any, c study.Config, dirs []string) error {
	sources := make([]source, len(known))
	var problems []error
	if len(dirs) == 0 {
		for i, s := range known {
			paths := shardFiles(c.Out, s.Name)
			if !newerThan(outPath(c, resultsDir+runner.ManifestName(s.Name)), paths) {
				problems = append(problems, sources[i].addShards(paths))
			}
		}
	}
	for _, dir := range dirs {
		found := false
		for i, s := range known {
			has, err := sources[i].add(dir, s.Name, c.Out)
			found = found || has
			problems = append(problems, err)
		}
		if !found {
			problems = append(problems, fmt.Errorf("%s holds no finished shard and no results", dir))
		}
	}

	wholes := make([]runner.Shard, len(known))
	var sharded []string
	incomplete := 0
	for i, src := range sources {
		if len(src.shards) == 0 {
			continue
		}
		sharded = append(sharded, known[i].Name)
		var err error
		if wholes[i], err = runner.Merge(src.shards); err != nil {
			incomplete++
		} else if src.dir != "" {
			err = fmt.Errorf("%s holds a whole run of %s, and %s is a shard of another; leave one out", src.dir, known[i].Name, src.shards[0].Path)
		}
		problems = append(problems, err)
	}
	if incomplete > 0 && len(sharded) > 1 {
		problems = append(problems, fmt.Errorf("these are shards of different studies (%s), and each needs all of its own", strings.Join(sharded, ", ")))
	}
	if err := errors.Join(problems...); err != nil {
		return err
	}

	var failures []error
	for i, s := range known {
		var err error
		if len(sources[i].shards) > 0 {
			fmt.Fprintf(c.Stderr, "%s: merging %s\n", s.Name, show.Counted(sources[i].shards[0].Count, "shard"))
			err = conclude(ctx, s, c, wholes[i])
		} else if sources[i].dir != "" {
			fmt.Fprintf(c.Stderr, "%s: copying the results in %s\n", s.Name, sources[i].dir)
			err = publish(ctx, c, s.Name, sources[i].files)
		}
		if err != nil && !errors.Is(err, ErrFailed) {
			return err
		}
		failures = append(failures, err)
	}
	return errors.Join(failures...)
}

// add takes what dir holds of the study, and reports whether that is anything.
func (src *source) add(dir, studyName, out string) (bool, error) {
	if paths := shardFiles(dir, studyName); len(paths) > 0 {
		return true, src.addShards(paths)
	}
	if _, err := os.Stat(filepath.Join(dir, resultsDir, studyName+".csv")); err != nil {
		return false, nil
	}
	switch {
	case atomicfile.Same(dir, out) || atomicfile.Same(dir, src.dir):
		return true, nil
	case src.dir != "":
		return true, fmt.Errorf("%s and %s each hold a whole run of %s, not a shard; leave one out", src.dir, dir, studyName)
	}
	m, err := runner.ReadManifest(os.DirFS(filepath.Join(dir, resultsDir)), studyName)
	if err != nil {
		return true, fmt.Errorf("%s: %w", dir, err)
	}
	src.dir = dir
	for _, name := range append(m.Files, resultsDir+runner.ManifestName(studyName)) {
		if strings.HasPrefix(name, plotsDir) {
			continue // they are drawn again
		}
		data, err := fs.ReadFile(os.DirFS(dir), name)
		if err != nil {
			return true, fmt.Errorf("%s: %w", dir, err)
		}
		src.files = append(src.files, study.File{Path: name, Data: data})
	}
	return true, nil
}

func (src *source) addShards(paths []string) error {
	for _, path := range paths {
		shard, err := runner.ReadShard(path)
		if err != nil {
			return err
		}
		src.shards = append(src.shards, shard)
	}
	return nil
}

// shardFiles lists the study's finished shards in an output folder.
func shardFiles(dir, studyName string) []string {
	dir = filepath.Join(dir, resultsDir)
	paths, _ := fs.Glob(os.DirFS(dir), studyName+".*"+runner.ShardSuffix) // the pattern is well formed
	for i, name := range paths {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}

// newerThan reports whether the file at path was written after all the others.
func newerThan(path string, others []string) bool {
	info, err := os.Stat(path)
	return err == nil && !slices.ContainsFunc(others, func(other string) bool {
		o, err := os.Stat(other)
		return err != nil || !info.ModTime().After(o.ModTime())
	})
}
