package audit

import (
	"slices"
	"strings"
	"testing"

	"pdcover/experiments/internal/audit/claims"
)

func TestFindingsCountCauses(t *testing.T) {
	rows := []auditRow{
		{ID: "s", Verdict: refuted, Cause: "a slip: one"},
		{ID: "a", Verdict: refuted, Cause: "a gap: one"},
		{ID: "b", Verdict: refuted, Cause: "a gap: one"},
		{ID: "c", Verdict: refuted, Cause: "a gap: two"},
		{ID: "d", Verdict: notRefuted, Repairs: "a"},
	}
	want := []string{"The audit found 2 gaps in proofs and 1 kind of slip. No repair is refuted.",
		"A gap: one. It affects a, b.", "A gap: two. It affects c.", "A slip: one. It affects s."}
	if got := findingsOf(rows); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	rows[4].Verdict = refuted
	if got := findingsOf(rows)[0]; !strings.HasSuffix(got, "These repairs are refuted: d.") {
		t.Errorf("got %q", got)
	}
}

func TestACounterexampleOverridesAProof(t *testing.T) {
	proved := 0
	for _, f := range claims.Merge(nil) {
		if newAuditRow(f).proved() {
			proved++
		}
		if f.Refuted = true; newAuditRow(f).proved() {
			t.Errorf("%s is refuted and proved", f.ID)
		}
	}
	if proved != len(proofs) {
		t.Errorf("%d of the %d proofs belong to a statement", proved, len(proofs))
	}
}
