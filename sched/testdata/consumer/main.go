// Command consumer uses pmatch from another module: it counts and lists two
// queries in one data graph at once.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"sync"

	"pmatch/core"
	"pmatch/core/graphio"
	"pmatch/output"
	"pmatch/sched"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	data := must(graphio.ParsePattern("a:x-b:y-c:y-a, c-d:z"))
	compile := func(pattern string) *core.Plan {
		return must(core.Compile(ctx, data, must(graphio.ParsePattern(pattern)), core.Options{}))
	}

	var triangles uint64
	var counting sync.WaitGroup
	counting.Go(func() { triangles = must(sched.Tally(ctx, compile("p-q-r-p"), sched.Options{})).Rows })

	plan := compile("p:x-q:y-r:z")
	writer := must(output.NewWriter(os.Stdout, plan, output.Options{Format: output.CSV}))
	must(sched.List(ctx, plan, writer, sched.Options{}))
	if err := writer.Close(); err != nil {
		log.Fatal(err)
	}
	counting.Wait()
	fmt.Println(triangles)
}
