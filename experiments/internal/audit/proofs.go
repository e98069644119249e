package audit

import "strings"

// proofs says where the manual proves a statement that the audit can only test. The
// column verdict keeps to what the instances show, and the note names the proof.
var proofs = map[string]string{
	"theorem-1":                      "the paper's proof, with Theorem E of docs/theory.md in place of Lemma 3",
	"theorem-2-repaired":             "docs/paper.md, with Theorem E of docs/theory.md",
	"theorem-2-binary":               "Theorem G of docs/theory.md",
	"truncation-monotone":            "Theorem E of docs/theory.md",
	"truncation-points":              "Theorem E of docs/theory.md",
	"truncation-points-product":      "Theorem E of docs/theory.md",
	"feasibility-lattice-repaired":   "docs/paper.md",
	"feasibility-truncated-repaired": "docs/paper.md",
	"feasibility-product-repaired":   "docs/paper.md",
	"k-at-most-systems-repaired":     "Theorem F of docs/theory.md",
	"on-a-line-repaired":             "Theorem F of docs/theory.md",
	"on-lines-repaired":              "Theorem F of docs/theory.md",
}

// provedNote opens the note of a statement that has a proof and no counterexample.
const provedNote = "Proved, and checked by models only: "

func (r auditRow) proved() bool { return strings.HasPrefix(string(r.Note), provedNote) }
