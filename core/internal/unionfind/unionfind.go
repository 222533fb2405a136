// Package unionfind keeps track of which of the numbers 0 to n-1 are linked.
package unionfind

// Sets holds each number's parent.
type Sets []int

// New returns n numbers, none linked with another.
func New(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = i
	}
	return s
}

// Find returns the same number for all that are linked.
func (s Sets) Find(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Link joins two numbers' sets, and reports whether they were apart.
func (s Sets) Link(i, j int) bool {
	i, j = s.Find(i), s.Find(j)
	s[max(i, j)] = min(i, j)
	return i != j
}
