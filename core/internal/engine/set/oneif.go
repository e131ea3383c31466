package set

// OneIf returns 1 for true and 0 for false. It compiles to no branch, so it serves to count
// or to keep the items that pass a test whose outcome cannot be predicted.
func OneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
