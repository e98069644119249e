package experiments

import (
	"pdcover/experiments/internal/audit"
	"pdcover/experiments/internal/compare"
	"pdcover/experiments/internal/files"
	"pdcover/experiments/internal/random"
	"pdcover/experiments/internal/scaling"
	"pdcover/experiments/internal/search"
	"pdcover/experiments/internal/study"
	"pdcover/experiments/internal/table1"
	"pdcover/experiments/internal/tightness"
)

// studies lists every study, in the order of "all" and of the report.
var studies = []study.Any{
	study.Erase(tightness.Study),
	study.Erase(table1.Study),
	study.Erase(random.Study),
	study.Erase(files.Study),
	study.Erase(compare.Study),
	study.Erase(audit.Study),
	study.Erase(search.Study),
	study.Erase(scaling.Study),
}

// Studies returns the names of the studies. [Run] also knows the name "all".
func Studies() []string { return namesOf(func(study.Any) bool { return true }) }

func namesOf(keep func(study.Any) bool) (names []string) {
	for _, s := range studies {
		if keep(s) {
			names = append(names, s.Name)
		}
	}
	return names
}
