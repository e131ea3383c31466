package main

import (
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pmatch/cmd/pmatch/internal/shard"
)

// describeJob returns what a shard's result depends on. It hashes the inputs;
// once they have been loaded, unchanged checks that they are still those.
func describeJob(cmd *cobra.Command, f *searchFlags, paths operands, kind shard.Kind) (job shard.Job, unchanged func() error, err error) {
	job = shard.Job{
		Version: versionText(),
		Inputs:  map[string]shard.Input{},
		Flags:   resultFlags(cmd.Flags()),
		Limit:   f.limit,
		Kind:    kind,
		Zstd:    f.out.compressed(),
	}
	files := inputFiles(f, paths)
	roles := slices.Sorted(maps.Keys(files))
	hashed := map[string]os.FileInfo{}
	for _, role := range roles {
		path := files[role]
		if hashed[role], err = statShardInput(path, f.shard.folder); err != nil {
			return job, nil, err
		}
		if job.Inputs[role], err = shard.HashInput(cmd.Context(), path); err != nil {
			return job, nil, fileError(path, err)
		}
	}
	return job, func() error {
		for _, role := range roles {
			then := hashed[role]
			if now, err := os.Stat(files[role]); err != nil || !os.SameFile(then, now) || now.Size() != then.Size() || !now.ModTime().Equal(then.ModTime()) {
				return fmt.Errorf("%s: changed while it was being read; run the shard again", files[role])
			}
		}
		return nil
	}, nil
}

// inputFiles returns the path of each input, by its role in a record.
func inputFiles(f *searchFlags, paths operands) map[string]string {
	files := map[string]string{"data": paths.data}
	if len(paths.queries) > 0 {
		files["query"] = paths.queries[0]
	}
	if f.plan.candidates != "" {
		files["candidates"] = f.plan.candidates
	}
	if f.plan.read.Labels != "" {
		files["labels"] = f.plan.read.Labels
	}
	return files
}

// statShardInput requires an input that can be read twice, and that no shard removes.
func statShardInput(path string, folder shard.Folder) (os.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case path == standardStream || err == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: is not a regular file; with --output-dir every shard must read the same files", inputName(path))
	case err != nil:
		return nil, fileError(path, err)
	case folder.Owns(path):
		return nil, fmt.Errorf("%s: is an input and will not be overwritten; name another --output-dir", path)
	}
	return info, nil
}

// resultFlags returns the flags that are off their defaults and may change a
// result. A flag does unless it is named here, so a new one errs on the safe side.
func resultFlags(flags *pflag.FlagSet) map[string]string {
	values := map[string]string{}
	flags.Visit(func(flag *pflag.Flag) {
		switch flag.Name {
		case "jobs", "timeout", "cache-size", "zstd-level", "output-dir", "stats", "progress", "trace", "profile", "profile-dir":
		case "max-vertices", "max-query-vertices", "max-line", "max-bytes": // they only refuse
		case "shard", "limit", "format", "zstd", "candidates", "labels": // elsewhere in the record
		default:
			if value := flag.Value.String(); value != flag.DefValue {
				values[flag.Name] = value
			}
		}
	})
	return values
}
