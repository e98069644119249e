package claims

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/solver"
)

// batchSize is the most random instances in a batch.
const batchSize = 1000

// Batch is a share of the audit's instances, to be tried on every statement.
type Batch struct {
	ID string // unique, and the same on every machine
	// Timeout limits the optima of each instance; 0 means no limit.
	Timeout   time.Duration
	specimens func() ([]specimen, error)
}

// Batches returns the audit's work for a seed: the known instances, then the random
// ones. With quick set there are about a twentieth as many.
func Batches(seed uint64, quick bool) []Batch {
	batches := []Batch{
		{ID: "known-systems", specimens: knownSystems},
		{ID: "known-families", specimens: func() ([]specimen, error) { return knownFamilies(quick) }},
	}
	for _, src := range sources() {
		total := src.full
		if quick {
			total = src.quick
		}
		for first := 0; first < total; first += batchSize {
			batches = append(batches, src.batch(seed, first, min(batchSize, total-first)))
		}
	}
	return batches
}

func (src source) batch(seed uint64, first, size int) Batch {
	id := fmt.Sprintf("%s-%d", src.name, first/batchSize+1)
	return Batch{ID: id, specimens: func() ([]specimen, error) {
		stream := fnv.New64a()
		stream.Write([]byte(id))
		rng := rand.New(rand.NewPCG(seed, stream.Sum64()))
		specimens := make([]specimen, size)
		for i := range specimens {
			p, origin, err := src.draw(rng)
			if err != nil {
				return nil, err
			}
			specimens[i] = specimen{p, src.on, origin, true}
		}
		return specimens, nil
	}}
}

// Result holds what a batch found, by statement id. It survives encoding/json.
type Result map[string]*Tally

// Tally counts the instances that met a statement's hypothesis.
type Tally struct {
	Instances int
	// Failures counts those that break the conclusion, and RandomFailures the
	// random ones among them.
	Failures, RandomFailures int
	// Corners has a count for each of [Corners], or is nil if the statement is not
	// about listed systems.
	Corners []int
	// Example is a smallest instance that breaks the conclusion, or nil.
	Example *Example
}

// Example is an instance that breaks a conclusion.
type Example struct {
	File    string // the contents of its instance file
	Failure string // how it breaks the conclusion
	Size    Size
	// Origin describes the instance that it comes from, which had From elements.
	Origin         string
	From           int
	Random, Shrunk bool
}

// Run tries each instance of the batch on each statement that is about its kind.
// An error means that something could not be computed, never that a statement fails.
func (b Batch) Run(ctx context.Context, bounds lpbound.Options) (Result, error) {
	return b.run(ctx, bounds, paper().statements())
}

func (b Batch) run(ctx context.Context, bounds lpbound.Options, statements []statement) (Result, error) {
	specimens, err := b.specimens()
	if err != nil {
		return nil, err
	}
	result, failing := Result{}, map[string][]specimen{}
	try := func(sp specimen) error {
		ctx, cancel := context.WithTimeout(ctx, cmp.Or(b.Timeout, math.MaxInt64))
		defer cancel()
		t, err := newTrial(ctx, sp.problem, bounds)
		if err != nil {
			return fmt.Errorf("%s: %w", sp.origin, err)
		}
		corners := t.corners(sp.on)
		for _, s := range statements {
			if s.on&sp.on == 0 {
				continue
			}
			met, failure := s.judge(t)
			if t.err != nil {
				return fmt.Errorf("%s on %s: %w", s.id, sp.origin, t.err)
			}
			if !met {
				continue
			}
			tally := Tally{Instances: 1, Corners: corners}
			if failure != "" {
				tally.Failures, tally.RandomFailures = 1, oneIf(sp.random)
				failing[s.id] = append(failing[s.id], sp)
			}
			result.add(s, tally)
		}
		return nil
	}
	for _, sp := range specimens {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := try(sp); err != nil {
			return nil, err
		}
	}
	for _, s := range statements {
		for _, example := range s.examples(ctx, bounds, failing[s.id]) {
			result.add(s, Tally{Example: example})
		}
	}
	return result, ctx.Err()
}

// shrunkPerBatch is how many of a statement's failures in one batch are shrunk.
// Shrinking ends in a local minimum, so more than one start pays.
const shrunkPerBatch = 2

// examples shrinks and writes the first few failing instances that the statement's
// command can show, and that a file can hold.
func (s statement) examples(ctx context.Context, bounds lpbound.Options, failing []specimen) []*Example {
	failure := func(p solver.Problem) string {
		t, err := newTrial(ctx, p, bounds)
		if err != nil {
			return ""
		}
		if _, failure := s.judge(t); failure != "" && (s.shown == nil || s.shown(t)) && t.err == nil {
			return failure
		}
		return ""
	}
	var examples []*Example
	for _, sp := range failing {
		if len(examples) == shrunkPerBatch {
			break
		}
		p := sp.problem
		if failure(p) == "" {
			continue
		}
		if !s.verbatim {
			p = shrink(p, func(q solver.Problem) bool { return failure(q) != "" })
		}
		var file strings.Builder
		if instance.Write(&file, p) == nil {
			examples = append(examples, &Example{
				File: file.String(), Failure: failure(p), Size: sizeOf(p),
				Origin: sp.origin, From: sp.problem.Size(), Random: sp.random, Shrunk: p != sp.problem,
			})
		}
	}
	return examples
}

func (r Result) add(s statement, more Tally) {
	if r[s.id] == nil {
		r[s.id] = &Tally{}
	}
	t := r[s.id]
	t.Instances += more.Instances
	t.Failures += more.Failures
	t.RandomFailures += more.RandomFailures
	if s.on&^listed == 0 && more.Corners != nil {
		if t.Corners == nil {
			t.Corners = make([]int, len(more.Corners))
		}
		for i := range min(len(t.Corners), len(more.Corners)) {
			t.Corners[i] += more.Corners[i]
		}
	}
	if next := more.Example; next != nil && (t.Example == nil || !s.verbatim && next.better(t.Example)) {
		t.Example = next
	}
}

// better prefers the smaller example, then the one that was found without help.
// Comparing the files last makes the choice among mirror images independent of the
// seed.
func (e *Example) better(other *Example) bool {
	return cmp.Or(
		slices.Compare(e.Size[:], other.Size[:]),
		oneIf(other.Random)-oneIf(e.Random),
		strings.Compare(other.File, e.File),
	) < 0
}

// corners returns 1 or 0 for each corner, or nil outside the listed pools.
func (t *trial) corners(on pool) []int {
	if on&listed == 0 {
		return nil
	}
	var counts []int
	for _, c := range Corners() {
		counts = append(counts, oneIf(c.holds(t)))
	}
	return counts
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
