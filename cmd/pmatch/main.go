// Pmatch finds the embeddings of a query graph in a data graph, on every core.
// Run "pmatch --help" for its commands and flags.
package main

import (
	"os"

	"pmatch/cmd/pmatch/internal/hugeheap"
	"pmatch/cmd/pmatch/internal/stream"
)

func main() {
	hugeheap.GrowStack()
	hugeheap.Await()
	paceCollector()
	os.Exit(run(stream.SignalContext(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
