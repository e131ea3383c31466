package main

import (
	"testing"
	"time"
)

func TestParseTimeout(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"0": 0, "60": time.Minute, "0.5": time.Second / 2, "1.5s": 1500 * time.Millisecond,
		"2m": 2 * time.Minute, "1h30m": 90 * time.Minute, "2d": 48 * time.Hour, "1e-12": 1,
		"1e30": 100 * 365 * 24 * time.Hour,
	} {
		if got, err := parseTimeout(text); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "soon", "-1", "-1s", "NaN", "1 s", "d"} {
		if got, err := parseTimeout(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "4096": 4096, "1k": 1024, "64M": 64 << 20, "1.5GiB": 3 << 29, "2TB": 2 << 40} {
		if got, err := parseSize(text); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "M", "-1", "1X", "1e30", "NaN"} {
		if got, err := parseSize(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
