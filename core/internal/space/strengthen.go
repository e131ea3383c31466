package space

// Strengthen returns the space for a search that keeps failing: the same one.
func (s *Space) Strengthen() *Space { return s }
