package graphio

import (
	"strings"
	"unicode"

	"pmatch/core/internal/base/condition"
)

// A spelling is a sort of value.
type spelling uint8

const (
	plainNumber  spelling = iota
	notAvailable          // such as NA, which R writes for a missing value
	decimalComma          // such as 0,5
	eitherComma           // such as 1,234, whose comma may also group the digits
	respelled             // such as 1,234.5 or $5 or 5%
	isoDate               // such as 2024-12-31, perhaps with a time
	localDate             // such as 31/12/2024
	otherText
	spellings
)

// maxSpelling is longer than any number or date that is written for people. A longer text needs no closer look.
const maxSpelling = 40

func spellingOf(text string) spelling {
	if condition.IsNumber(text) {
		return plainNumber
	}
	if isISODate(text) {
		return isoDate
	}
	if len(text) > maxSpelling {
		return otherText
	}
	if among(strings.ToLower(text), `na n/a #n/a <na> nan null none \n`) {
		return notAvailable
	}
	if whole, fraction, ok := strings.Cut(text, ","); ok && fraction != "" && condition.IsNumber(whole+"."+fraction) {
		if whole = strings.TrimLeft(whole, "+-"); len(fraction) == 3 && len(whole) <= 3 && whole != "" && whole[0] != '0' {
			return eitherComma
		}
		return decimalComma
	}
	if isDateShape(shapeOf(text)) {
		return localDate
	}
	isDecoration := func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Sc, r) || strings.ContainsRune(",.'’%()−", r)
	}
	if condition.IsNumber(strings.Join(strings.FieldsFunc(strings.TrimSuffix(text, "-"), isDecoration), "")) {
		return respelled
	}
	return otherText
}

// isoShape is how an ISO date starts, with 0 for each digit.
const isoShape = "0000-00-00"

func isISODate[T string | []byte](text T) bool {
	if len(text) < len(isoShape) || len(text) > maxSpelling {
		return false
	}
	for i := range len(isoShape) {
		if isDigit := text[i]-'0' <= 9; isoShape[i] == '0' && !isDigit || isoShape[i] == '-' && text[i] != '-' {
			return false
		}
	}
	return true
}

// isCommaNumber reports whether a text is a number if its comma is read as a point.
func isCommaNumber(text string) bool {
	sort := spellingOf(text)
	return sort == decimalComma || sort == eitherComma
}

// shapeOf returns a text with 0 for each digit.
func shapeOf(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return '0'
		}
		return r
	}, text)
}

// isDateShape reports whether a shape starts with three numbers, of which the second is a day or a month.
func isDateShape(shape string) bool {
	date, _, _ := strings.Cut(shape, " ")
	parts := strings.FieldsFunc(date, func(r rune) bool { return strings.ContainsRune("/.-", r) })
	return len(parts) == 3 && len(parts[1]) <= 2 && isCount([]byte(strings.Join(parts, "")))
}
