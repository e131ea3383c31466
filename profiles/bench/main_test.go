package main

import (
	"os"
	"testing"
)

// TestMain lets the test binary serve as its own launcher.
func TestMain(m *testing.M) {
	if spec := os.Getenv(launchVariable); spec != "" {
		os.Exit(launch(spec))
	}
	os.Exit(m.Run())
}
