package study

import (
	"context"
	"encoding/json"
	"fmt"
)

// Any is a study whose results are JSON, as the journal and shards hold them.
type Any = Study[json.RawMessage]

// Erase hides the type of a study's results, so that it can stand in a list.
func Erase[R any](s Study[R]) Any {
	erased := Any{
		Name: s.Name, Title: s.Title, Serial: s.Serial, Shuffled: s.Shuffled, Sweeps: s.Sweeps, Algorithms: s.Algorithms,
		WorkLimited: s.WorkLimited, LPSolve: s.LPSolve, Timeout: s.Timeout, Present: s.Present, Joint: s.Joint,
		Plan: func(c Config) ([]Task[json.RawMessage], error) {
			tasks, err := s.Plan(c)
			erased := make([]Task[json.RawMessage], len(tasks))
			for i, t := range tasks {
				erased[i] = eraseTask(t)
			}
			return erased, err
		},
		Collect: func(c Config, values []json.RawMessage, out *Output) error {
			results := make([]R, len(values))
			for i, value := range values {
				if err := json.Unmarshal(value, &results[i]); err != nil {
					return fmt.Errorf("reading a result: %w", err)
				}
			}
			return s.Collect(c, results, out)
		},
	}
	if s.Faults != nil {
		erased.Faults = func(value json.RawMessage) []Fault {
			var result R
			_ = json.Unmarshal(value, &result) // Collect reports a result that cannot be read
			return s.Faults(result)
		}
	}
	return erased
}

func eraseTask[R any](t Task[R]) Task[json.RawMessage] {
	erased := Task[json.RawMessage]{ID: t.ID, Command: t.Command, Inputs: t.Inputs}
	erased.Run = func(ctx context.Context) (json.RawMessage, error) {
		result, err := t.Run(ctx)
		if err != nil {
			return nil, err
		}
		return json.Marshal(result)
	}
	if t.Failed != nil {
		erased.Failed = func(cause string) json.RawMessage {
			value, _ := json.Marshal(t.Failed(cause)) // without a value the failure is still listed
			return value
		}
	}
	return erased
}
