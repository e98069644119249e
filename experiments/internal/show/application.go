package show

import (
	"slices"

	"pdcover/applications"
)

// tableRows are the rows of the paper's Table 1, and then any further application.
// The table leaves out the listed systems, and gives a row of its own to the
// intersection of contra-polymatroids.
var tableRows = func() []applications.Application {
	rows := slices.DeleteFunc(applications.All(), func(a applications.Application) bool { return a.Kind == "explicit" || a.Kind == "product" })
	flow := slices.IndexFunc(rows, func(a applications.Application) bool { return a.Kind == "flow-cover" })
	return slices.Insert(rows, flow, applications.Application{Kind: "intersection", Title: "Intersection"})
}()

// ApplicationIndex returns an application's place in that order, or −1.
func ApplicationIndex(name string) int {
	return slices.IndexFunc(tableRows, func(a applications.Application) bool { return a.Kind == name })
}

// ApplicationTitle returns an application's title, or else its name.
func ApplicationTitle(name string) string {
	if i := ApplicationIndex(name); i >= 0 {
		return tableRows[i].Title
	}
	return name
}
