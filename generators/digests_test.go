package generators_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"pdcover/generators"
	"pdcover/instance"
)

// A family, its parameters and a seed give the same instance in every version. A line
// of testdata/digests.txt has the SHA-256 of what "bench gen FAMILY -seed 7" wrote when
// the family was released, the family, and any parameters. Add lines; change none.
func TestFamiliesKeepTheirInstances(t *testing.T) {
	text, err := os.ReadFile("testdata/digests.txt")
	if err != nil {
		t.Fatal(err)
	}
	digest := func(family, params string) string {
		hash := sha256.New()
		p, err := generators.Generate(family, params, 7)
		if err == nil {
			err = instance.Write(hash, p)
		}
		if err != nil {
			t.Fatal(err)
		}
		return fmt.Sprintf("%x", hash.Sum(nil))
	}
	held := map[string]bool{}
	for line := range strings.Lines(string(text)) {
		words := strings.Fields(line)
		want, family, params := words[0], words[1], strings.Join(words[2:], " ")
		if digest(family, params) != want {
			t.Errorf("%s %s is no longer the same instance", family, params)
		}
		held[family] = true
	}
	for _, f := range generators.Families() {
		if !held[f.Name] {
			t.Errorf("add this line to testdata/digests.txt:\n%s %s", digest(f.Name, ""), f.Name)
		}
	}
}
