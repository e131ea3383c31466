package condition

import "slices"

// Cuts are the constants that conditions compare an attribute with. They cut its values into
// ranges, within which no condition tells one from another.
type Cuts struct {
	constants []value // ascending
}

// Cuts returns those of an attribute that is compared only with numbers, or only with texts.
func (a Attribute) Cuts() (c Cuts, ok bool) {
	if a.Paired || (a.Numbers == nil) == (a.Texts == nil) {
		return c, false
	}
	for _, text := range slices.Concat(a.Numbers, a.Texts) {
		c.constants = append(c.constants, parseValue(text))
	}
	slices.SortFunc(c.constants, value.compare)
	return c, true
}

// Ranges returns a bound on the numbers of the ranges. Each constant is a range of its own.
func (c Cuts) Ranges() int { return 2*len(c.constants) + 1 }

// Range returns the range of a value that is not missing. A text among numbers has none, as
// it is compared with their texts, which are in another order.
func (c Cuts) Range(text string) (number int, ok bool) {
	v := parseValue(text)
	if c.constants[0].isNumber && !v.isNumber {
		return 0, false
	}
	below, isConstant := slices.BinarySearchFunc(c.constants, v, value.compare)
	if isConstant {
		return 2*below + 1, true
	}
	return 2 * below, true
}
