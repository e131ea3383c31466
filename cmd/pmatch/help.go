package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// helpWidth is where --help wraps the descriptions of flags.
const helpWidth = 100

// The headings of --help, below the command's own flags.
const (
	matchingFlags = "Matching"
	strategyFlags = "Strategy"
	readingFlags  = "Reading"
)

// groupKey is the annotation that holds a flag's heading.
const groupKey = "group"

// flagGroup lists under heading the flags that define adds to cmd.
func flagGroup(cmd *cobra.Command, heading string, define func(*pflag.FlagSet)) {
	group := pflag.FlagSet{}
	define(&group)
	group.VisitAll(func(f *pflag.Flag) {
		f.Annotations = map[string][]string{groupKey: {heading}}
		cmd.Flags().AddFlag(f)
	})
}

// printUsage is cobra's usage text, with the flags in groups.
func printUsage(cmd *cobra.Command) error {
	var b strings.Builder
	b.WriteString("Usage:\n")
	if cmd.Runnable() {
		fmt.Fprintf(&b, "  %s\n", cmd.UseLine())
	}
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&b, "  %s COMMAND ...\n\nCommands, each with its own --help:\n", cmd.CommandPath())
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&b, "  %-*s %s\n", sub.NamePadding(), sub.Name(), sub.Short)
			}
		}
	}
	if cmd.HasExample() {
		fmt.Fprintf(&b, "\nExamples:\n%s\n", cmd.Example)
	}
	for _, heading := range []string{"Flags", matchingFlags, strategyFlags, readingFlags} {
		group := pflag.FlagSet{SortFlags: true}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if in := f.Annotations[groupKey]; slices.Contains(in, heading) || in == nil && heading == "Flags" {
				group.AddFlag(f)
			}
		})
		if group.HasAvailableFlags() {
			fmt.Fprintf(&b, "\n%s:\n%s", heading, group.FlagUsagesWrapped(helpWidth))
		}
	}
	_, err := io.WriteString(cmd.OutOrStderr(), b.String())
	return err
}
