package experiments

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
)

// studies lists every study, in the order of "all" and of the report.
func studies() []anyStudy {
	return []anyStudy{
		erase(tightnessStudy),

		erase(table1Study),

		erase(randomStudy),

		erase(filesStudy),

		erase(auditStudy),

		erase(searchStudy),

		erase(scalingStudy),
	}
}

// Studies returns the names of the studies. [Run] also knows the name "all".
func Studies() []string {
	var names []string
	for _, s := range studies() {
		names = append(names, s.name)
	}
	return names
}

// anyStudy is a study whose results are JSON, as the journal and shards hold them.
type anyStudy = study[json.RawMessage]

func erase[R any](s study[R]) anyStudy {
	return anyStudy{
		name: s.name, title: s.title, serial: s.serial, shuffled: s.shuffled, timeout: s.timeout, present: s.present,
		plan: func(c Config) ([]task[json.RawMessage], error) {
			tasks, err := s.plan(c)
			erased := make([]task[json.RawMessage], len(tasks))
			for i, t := range tasks {
				erased[i] = eraseTask(t)
			}
			return erased, err
		},
		collect: func(c Config, values []json.RawMessage, out *output) error {
			results := make([]R, len(values))
			for i, value := range values {
				if err := json.Unmarshal(value, &results[i]); err != nil {
					return fmt.Errorf("reading a result: %w", err)
				}
				// A field that this build added would silently read as zero.
				if c.otherBuild && !bytes.Equal(canonicalJSON(results[i]), canonicalJSON(value)) {
					return errors.New("the shards come from a build that records other fields; merge them with that build")
				}
			}
			return s.collect(c, results, out)
		},
	}
}

func eraseTask[R any](t task[R]) task[json.RawMessage] {
	erased := task[json.RawMessage]{id: t.id, command: t.command, inputs: t.inputs}
	erased.run = func(ctx context.Context) (json.RawMessage, error) {
		result, err := t.run(ctx)
		if err != nil {
			return nil, err
		}
		return json.Marshal(result)
	}
	if t.failed != nil {
		erased.failed = func(cause string) json.RawMessage {
			value, _ := json.Marshal(t.failed(cause)) // without a value the failure is still listed
			return value
		}
	}
	return erased
}

// canonicalJSON encodes value with its keys sorted and its escapes uniform.
func canonicalJSON[T any](value T) []byte {
	var tree any
	data, _ := json.Marshal(value)
	if json.Unmarshal(data, &tree) == nil {
		data, _ = json.Marshal(tree)
	}
	return data
}
