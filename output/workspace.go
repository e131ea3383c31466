package output

import (
	"sync"

	"pmatch/core"
	"pmatch/output/internal/frame"
)

// A workspace is the memory that a differ needs while it has rows.
type workspace struct {
	frame  frame.Writer
	spare  []byte // for the differ's chunk
	copies []frame.Copy
	echo   *echo   // if all names are short
	recall *recall // if not
}

func newWorkspace(n *names) *workspace {
	w := &workspace{
		frame: frame.Writer{NewBuffer: core.NewBuffer},
		spare: make([]byte, 0, frame.MaxText+2*word), copies: make([]frame.Copy, 0, frame.MaxCopies),
	}
	if n.longest > shortName {
		w.recall = new(recall)
	} else {
		w.echo = new(echo)
	}
	return w
}

// workspaceBytes returns about what a workspace grows to. Long names need the recall, and
// room to code more literals.
func workspaceBytes(n *names) int {
	if n.longest > shortName {
		return 768 << 10
	}
	return 448 << 10
}

// workspaces are those that no differ is using. Differs share them, so that a worker which
// searches or waits holds none. A sync.Pool would keep one for each core.
type workspaces struct {
	mu   sync.Mutex
	idle []*workspace // the latest last
}

func (s *workspaces) take(n *names) *workspace {
	if w := s.takeIdle(); w != nil {
		return w
	}
	return newWorkspace(n)
}

func (s *workspaces) takeIdle() (w *workspace) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if last := len(s.idle) - 1; last >= 0 {
		w, s.idle = s.idle[last], s.idle[:last]
	}
	return w
}

func (s *workspaces) put(w *workspace) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, w)
}
