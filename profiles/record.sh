#!/bin/sh
# Records CPU profiles of pmatch on generated inputs, for `make profile` and
# `make pgo`. Each workload leaves DIR/WORKLOAD/cpu.pprof.
#
# usage: record.sh PMATCH DIR WORKLOAD...
set -eu

pmatch=$1 dir=$2
shift 2
inputs=$(mktemp -d)
trap 'rm -rf "$inputs"' EXIT

# Searches stop after this long, so that each weighs the same in a merged profile.
duration=4s

# generate MODEL VERTICES EDGES LABELS QUERY_VERTICES QUERY_EDGES
generate() {
	"$pmatch" gen graph --model "$1" --vertices "$2" --edges "$3" --labels "$4" --seed 1 -o "$inputs/data.igraph"
	"$pmatch" gen query "$inputs/data.igraph" --vertices "$5" --edges "$6" --count 1 --seed 1 -o "$inputs/query.igraph"
}

# record ARGUMENT... runs pmatch on the generated inputs. Status 124 is the timeout.
record() {
	"$pmatch" "$@" --timeout $duration --profile cpu --profile-dir "$dir/$workload" \
		"$inputs/data.igraph" "$inputs/query.igraph" >/dev/null || [ $? -eq 124 ]
}

for workload; do
	echo "recording $workload" >&2
	mkdir -p "$dir/$workload"
	case $workload in
	search) # a query with many cycles: many nodes for each row
		generate uniform 300 4500 1 30 induced
		record --limit 0
		;;
	list) # a sparse query: nearly all the time goes into rows
		generate power-law 5000 40000 20 50 crossed
		record --limit 0
		;;
	compress)
		generate power-law 5000 40000 20 50 crossed
		record --limit 0 --zstd
		;;
	count)
		generate power-law 3000 30000 4 32 induced
		record count
		;;
	census)
		generate power-law 100000 1000000 1 3 induced
		"$pmatch" census -k 5 --timeout $duration --profile cpu --profile-dir "$dir/$workload" \
			"$inputs/data.igraph" >/dev/null || [ $? -eq 124 ]
		;;
	load)
		generate power-law 1000000 10000000 20 12 induced
		record --limit 1
		;;
	table) # an edge list with text names, and a condition on its weights
		generate power-law 500000 5000000 1 3 induced
		awk 'BEGIN { print "source,target,weight" } $1 == "e" { print "user" $2 ",user" $3 "," NR % 100 }' \
			"$inputs/data.igraph" >"$inputs/data.csv"
		"$pmatch" count -e 'a->b->c' --where 'edges.weight >= 50' --timeout $duration --profile cpu --profile-dir "$dir/$workload" \
			"$inputs/data.csv" >/dev/null || [ $? -eq 124 ]
		;;
	*)
		echo "record.sh: unknown workload $workload: use search, list, compress, count, census, load or table" >&2
		exit 2
		;;
	esac
done
