package graphio

import (
	"context"
	"errors"
)

type labelFile struct{}

func readLabels(context.Context, Options) (*labelFile, error) {
	return nil, errors.New("--labels cannot be read yet")
}
