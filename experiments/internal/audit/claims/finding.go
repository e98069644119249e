package claims

// Finding is the outcome for one statement.
type Finding struct {
	ID, Source, Text string
	Repairs          string // the id of the printed statement that it replaces, if any
	// Exists says that the statement claims an instance, which Example then is.
	Exists  bool
	Refuted bool
	Cause   Cause  // of a refutation, where one is known
	Command string // of bench, that shows the example once its file is appended
	Tally
}

// Merge adds up the results of batches, given in the order of [Batches], and returns
// a finding for every statement.
func Merge(results []Result) []Finding { return merge(results, paper().statements()) }

func merge(results []Result, statements []statement) []Finding {
	findings := make([]Finding, len(statements))
	for i, s := range statements {
		total := Result{s.id: {}}
		for _, r := range results {
			if tally := r[s.id]; tally != nil {
				total.add(s, *tally)
			}
		}
		f := Finding{ID: s.id, Source: s.source, Text: s.text, Repairs: s.repairs, Exists: s.exists, Command: s.command, Tally: *total[s.id]}
		if f.Refuted = f.Instances > 0 && (f.Failures > 0) != s.exists; f.Refuted {
			f.Cause = s.cause
		}
		findings[i] = f
	}
	return findings
}
