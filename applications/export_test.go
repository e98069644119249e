package applications

// Add puts an application in the list, until remove is called.
func Add[T any, P interface {
	*T
	Problem
}](title string) (remove func()) {
	before := list
	list = append(All(), of[T, P](title))
	return func() { list = before }
}
