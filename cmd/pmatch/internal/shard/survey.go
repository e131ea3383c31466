package shard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

var errMissing = errors.New("missing")

// Open reads every shard in the folder, and returns them if they are all there,
// finished, intact and of one run. Otherwise the error names each shard to run
// again, and why. It reads jobs files at a time, or with 0 one for each core.
func (f Folder) Open(ctx context.Context, jobs int) (*Set, error) {
	found, err := f.scan()
	if err != nil {
		return nil, err
	}
	for _, s := range found {
		if errors.Is(s.fault, errNewer) {
			return nil, s.fault
		}
	}
	model, ok := commonest(found)
	if !ok {
		return nil, f.refuseAll(found)
	}

	slots := make([]slot, model.Shard.Count)
	for i := range slots {
		slots[i] = slot{index: i + 1, fault: errMissing}
	}
	var strays []int
	for _, s := range found {
		if s.index > len(slots) {
			strays = append(strays, s.index)
		} else {
			slots[s.index-1] = s
		}
	}
	f.checkAll(ctx, slots, model, cmp.Or(jobs, runtime.GOMAXPROCS(0)))
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	set := &Set{Job: model.Job, folder: f}
	var faulty []slot
	for _, s := range slots {
		if s.fault != nil {
			faulty = append(faulty, s)
		} else {
			set.records = append(set.records, s.record)
		}
	}
	if len(faulty) > 0 || len(strays) > 0 {
		return nil, f.refuse(faulty, strays, len(slots))
	}
	return set, nil
}

// commonest returns the first record of the run that has the most shards in the
// folder. The others are the mismatched ones.
func commonest(slots []slot) (Record, bool) {
	var runs []Record
	var votes []int
	for _, s := range slots {
		if s.fault != nil {
			continue
		}
		i := slices.IndexFunc(runs, func(r Record) bool { return len(differences(r, s.record)) == 0 })
		if i < 0 {
			i, runs, votes = len(runs), append(runs, s.record), append(votes, 0)
		}
		votes[i]++
	}
	if len(runs) == 0 {
		return Record{}, false
	}
	return runs[slices.Index(votes, slices.Max(votes))], true
}

// checkAll finds the faults of the slots that have a record.
func (f Folder) checkAll(ctx context.Context, slots []slot, model Record, jobs int) {
	var group errgroup.Group
	group.SetLimit(jobs)
	for i := range slots {
		s := &slots[i]
		if s.fault != nil {
			continue
		}
		if names := differences(model, s.record); len(names) > 0 {
			s.fault = fmt.Errorf("mismatched: unlike shard %d in %s", model.Shard.Index, strings.Join(names, ", "))
			continue
		}
		group.Go(func() error {
			s.fault = f.check(ctx, s.record)
			return nil
		})
	}
	_ = group.Wait() // the faults are in the slots
}

// refuseAll describes a folder without one valid record.
func (f Folder) refuseAll(slots []slot) error {
	if len(slots) == 0 {
		return fmt.Errorf("%s: no shards here; run them with --shard I/N --output-dir %s", f, f)
	}
	return fmt.Errorf("%s: cannot merge:%s\nno shard has finished: run them all again", f, listFaults(slots))
}

// refuse describes the faulty shards of a run of count, and the strays beyond count.
func (f Folder) refuse(faulty []slot, strays []int, count int) error {
	text := listFaults(faulty)
	if len(strays) > 0 {
		text += fmt.Sprintf("\n  %s: mismatched: this run has only %d; remove %s.* and the like", nameShards(strays), count, stem(strays[0]))
	}
	if len(faulty) > 0 {
		indexes := make([]int, len(faulty))
		for i, s := range faulty {
			indexes[i] = s.index
		}
		text += "\n" + f.advise(indexes, count)
	}
	return fmt.Errorf("%s: cannot merge:%s", f, text)
}

// advise says how to run the shards again.
func (f Folder) advise(indexes []int, count int) string {
	advice := fmt.Sprintf("run %s of %d again", nameShards(indexes), count)
	if a, err := f.array(); err == nil && a.Count == count {
		tasks := make([]int, len(indexes))
		for i, index := range indexes {
			tasks[i] = a.task(index)
		}
		advice += " (sbatch --array=" + ranges(tasks) + ")"
	}
	return advice
}

// listFaults returns an indented line for each distinct fault, with its shards.
func listFaults(slots []slot) string {
	var faults []string
	indexes := map[string][]int{}
	for _, s := range slots {
		fault := s.fault.Error()
		if indexes[fault] == nil {
			faults = append(faults, fault)
		}
		indexes[fault] = append(indexes[fault], s.index)
	}
	var text strings.Builder
	for _, fault := range faults {
		fmt.Fprintf(&text, "\n  %s: %s", nameShards(indexes[fault]), fault)
	}
	return text.String()
}
