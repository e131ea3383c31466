package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// TestManual writes a manual page for each command, and checks that it has every
// flag. With PMATCH_MANUAL_DIR the pages are kept there, which is how "make dist"
// gets them: as a test, the generator adds nothing to the program's start-up.
func TestManual(t *testing.T) {
	dir := cmp.Or(os.Getenv("PMATCH_MANUAL_DIR"), t.TempDir())
	root := newRootCommand(&app{})
	root.DisableAutoGenTag = true
	root.InitDefaultVersionFlag()
	commands := commandTree(root)
	for _, cmd := range commands {
		cmd.InitDefaultHelpFlag() // which also brings in the inherited flags
		cmd.Long = manualDescription(cmd) + manualOptions(cmd)
	}
	for _, cmd := range commands { // the generator's own list lacks the names of values
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = true })
	}
	if err := doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "pmatch", Manual: "User Commands"}, dir); err != nil {
		t.Fatal(err)
	}

	for _, cmd := range commands {
		name := strings.ReplaceAll(cmd.CommandPath(), " ", "-") + ".1"
		page := string(must(os.ReadFile(filepath.Join(dir, name))))
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !strings.Contains(page, `\fB--`+flag.Name+`\fP`) {
				t.Errorf("%s lacks --%s", name, flag.Name)
			}
		})
	}
}

func commandTree(cmd *cobra.Command) []*cobra.Command {
	commands := []*cobra.Command{cmd}
	for _, child := range cmd.Commands() {
		commands = append(commands, commandTree(child)...)
	}
	return commands
}

// escapeMarkdown keeps help as text: the generator takes it for Markdown.
func escapeMarkdown(text string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "<", `\<`, ">", `\>`, "[", `\[`, "]", `\]`).Replace(text)
}

// manualDescription returns a command's help as Markdown. Indented lines stay as they are.
func manualDescription(cmd *cobra.Command) string {
	lines := strings.Split(cmp.Or(cmd.Long, cmd.Short), "\n")
	for i, line := range lines {
		if strings.HasPrefix(line, "  ") {
			lines[i] = "  " + line
		} else {
			lines[i] = escapeMarkdown(line)
		}
	}
	return strings.Join(lines, "\n")
}

// manualOptions returns a command's flags as Markdown, in the groups of --help.
func manualOptions(cmd *cobra.Command) string {
	var text strings.Builder
	text.WriteString("\n\n# OPTIONS\n")
	for i, group := range flagGroups(cmd) {
		if i > 0 && group.HasAvailableFlags() {
			fmt.Fprintf(&text, "\n### %s\n", group.Name())
		}
		group.VisitAll(func(flag *pflag.Flag) { fmt.Fprintf(&text, "\n%s\n", manualOption(flag)) })
	}
	return text.String()
}

func manualOption(flag *pflag.Flag) string {
	term := "**--" + flag.Name + "**"
	if flag.Shorthand != "" {
		term = "**-" + flag.Shorthand + "**, " + term
	}
	value, usage := pflag.UnquoteUsage(flag)
	switch {
	case value != "" && flag.NoOptDefVal != "":
		term += `\[=*` + value + `*\]`
	case value != "":
		term += " *" + value + "*"
	}
	if !slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue) {
		usage += " (default " + flag.DefValue + ")"
	}
	return term + "\n: " + escapeMarkdown(usage)
}
