package shard

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
)

// formatVersion is raised when a reader of the last version would misread a
// folder. Every earlier version stays readable.
const formatVersion = 1

// A Kind is what a shard's result file holds.
type Kind string

// The kinds of result. Those of rows are spelled as --format spells them.
const (
	Text  Kind = "text"
	CSV   Kind = "csv"
	JSONL Kind = "jsonl"
	Count Kind = "count"
)

// A Stop is why a shard ended.
type Stop string

// The reasons to stop. A shard that ended for either of the first two is finished.
const (
	Complete    Stop = "complete"
	Limit       Stop = "limit"
	Timeout     Stop = "timeout"
	Interrupted Stop = "interrupted"
)

// A Job is what the shards of one run have in common: everything that decides
// which embeddings a shard finds, and how they are written.
type Job struct {
	Version string            `json:"pmatch_version"`
	Inputs  map[string]Input  `json:"inputs"` // by role, such as "data"
	Flags   map[string]string `json:"flags"`  // by name, without dashes
	Limit   uint64            `json:"limit"`  // for each shard; 0 is none
	Kind    Kind              `json:"result"`
	Zstd    bool              `json:"zstd"`
}

// A Record describes one shard's result file.
type Record struct {
	FormatVersion int  `json:"format_version"`
	Shard         Part `json:"shard"`
	Job
	Stop   Stop   `json:"stop"`
	Total  string `json:"embeddings"` // decimal text: many JSON readers round large numbers
	Bytes  int64  `json:"bytes"`
	CRC32C string `json:"crc32c"`
}

// total returns the number of embeddings of a valid record.
func (r Record) total() *big.Int {
	n, _ := new(big.Int).SetString(r.Total, 10)
	return n
}

// validate reports what no shard would have written.
func (r Record) validate() error {
	total := r.total()
	switch {
	case r.FormatVersion != formatVersion:
		return errors.New("it has no known format_version")
	case !slices.Contains([]Kind{Text, CSV, JSONL, Count}, r.Kind):
		return fmt.Errorf("unknown result %q", r.Kind)
	case !slices.Contains([]Stop{Complete, Limit, Timeout, Interrupted}, r.Stop):
		return fmt.Errorf("unknown stop %q", r.Stop)
	case total == nil || total.Sign() < 0:
		return fmt.Errorf("%q is not a number of embeddings", r.Total)
	}
	return r.Shard.validate()
}

// resultName returns the name of the result file. It is never read from a
// record, which could then point outside its folder.
func (r Record) resultName() string {
	name := stem(r.Shard.Index) + "." + string(r.Kind)
	if r.Kind == Text {
		name = stem(r.Shard.Index) + ".txt"
	}
	if r.Zstd {
		name += ".zst"
	}
	return name
}

// settings returns what must agree between the shards of one run, by the words
// that name it in a message. Inputs may move, so their paths are left out.
func (r Record) settings() map[string]string {
	s := map[string]string{
		"the number of shards": strconv.Itoa(r.Shard.Count),
		"pmatch's version":     r.Version,
		"the kind of result":   string(r.Kind),
		"--limit":              strconv.FormatUint(r.Limit, 10),
		"--zstd":               strconv.FormatBool(r.Zstd),
	}
	for role, input := range r.Inputs {
		s["the "+role+" file"] = input.SHA256
	}
	for name, value := range r.Flags {
		s["--"+name] = value
	}
	return s
}

// differences names the settings in which two records differ, in sorted order.
func differences(a, b Record) []string {
	sa, sb := a.settings(), b.settings()
	all := maps.Clone(sa)
	maps.Copy(all, sb)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool {
		va, inA := sa[name]
		vb, inB := sb[name]
		return va == vb && inA == inB
	})
}
