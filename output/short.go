package output

import (
	"encoding/binary"
	"math/bits"

	"pmatch/core"
	"pmatch/output/internal/frame"
)

const (
	// shortName is the length up to which a name is one machine word, and takes about
	// as few bits spelled out as copied from a new distance.
	shortName = 8
	// echoSlots is enough for the names of a usual run.
	echoSlots = 1 << 10
	// echoEighths is how many bytes of a name must differ from the name before, on average and
	// in eighths of a byte, for an echo to be worth its time.
	echoEighths = 22
)

// An echo notices that a run of rows repeats an earlier one, as the runs of a product
// do. Its names then all stand at one distance, and a copy from the same distance as the
// last takes a bit or two.
type echo struct {
	slots [echoSlots]place
	// names and spelled count the frame's rows, and the bytes by which their names differ.
	names, spelled int
}

// addShortNames adds rows that differ from the one before in the column alone, as many
// of last as the block has room for, and returns their number. It is addRow for the
// rows of most listings, at a fraction of the cost.
func (d *differ) addShortNames(column core.Column, last []core.Candidate) int {
	before, after := d.around(column)
	gap := len(before) + len(after)
	if room := frame.MaxText - len(d.chunk) - len(before); len(last)*(gap+shortName) > room {
		last = last[:max(room, 0)/(gap+shortName)]
	}
	last = last[:min(len(last), max(frame.MaxCopies-1-len(d.copies), 0)/2)] // an echo takes two
	if len(last) == 0 {
		return 0
	}
	text, end := d.chunk[:cap(d.chunk)], len(d.chunk)
	start := put(text, end, before)
	first := len(d.copies)
	d.copies = d.copies[:first+len(last)]
	copies := d.copies[first:]

	// Between two names stands the end of one row, and the start of the next.
	next, spelled, width := d.names.writeRun(text, start, text[end-len(after):start], copies, d.before[column].candidate, last)
	copies[0].Start, copies[0].Offset = uint32(d.from), uint32(d.offset)
	d.chunk, d.from, d.offset = text[:next-len(before)], next-gap, gap+width
	d.before[column] = field{last[len(last)-1], int32(width)}

	e := d.echo
	e.names, e.spelled = e.names+len(last), e.spelled+spelled
	if 8*e.spelled >= echoEighths*e.names {
		d.copies = e.addCopies(d.copies, frame.Copy{Start: uint32(d.from), Offset: uint32(d.offset)}, uint32(d.base), uint32(gap), last)
	}
	return len(last)
}

// writeRun writes each short name of a run from start, with between after it. It fills in the
// copy that leads up to each name, and into it as far as it begins like the name before,
// which for the first is old. It returns where the text ends, the bytes that are left to
// spell, and the width of the last name. The text has two words to spare.
func (n *names) writeRun(text []byte, start int, between []byte, copies []frame.Copy, old core.Candidate, run []core.Candidate) (end, spelled, width int) {
	words, gap := [2 * word]byte(between[:2*word]), len(between)
	at := n.offsets[old]
	name, width := binary.LittleEndian.Uint64(n.text[at:at+shortName]), n.offsets[old+1]-at
	copies = copies[:len(run)]
	for i, v := range run {
		oldName, oldWidth, nameEnd, at := name, width, n.offsets[int(v)+1], n.offsets[v]
		name, width = binary.LittleEndian.Uint64(n.text[at:at+shortName]), nameEnd-at
		row := (*[shortName + 2*word]byte)(text[start : start+shortName+2*word])
		binary.LittleEndian.PutUint64(row[:], name)
		*(*[2 * word]byte)(row[min(uint(width), shortName):]) = words

		same := min(bits.TrailingZeros64(name^oldName|1<<63)>>3, width, oldWidth)
		c := &copies[i]
		c.Start, c.End, c.Offset = uint32(start-gap), uint32(start+same), uint32(gap+oldWidth)
		start, spelled = start+width+gap, spelled+width-same
	}
	if gap > 2*word { // apart, as a call in the loop above would push its values out of the registers
		for _, c := range copies[1:] {
			copy(text[c.Start:], between)
		}
		copy(text[start-gap:], between)
	}
	return start, spelled, width
}

// addCopies takes copies that end with those of writeRun, and the open one after them.
// It adds one for each name that stands at the same distance as the name before.
func (e *echo) addCopies(copies []frame.Copy, open frame.Copy, base, gap uint32, run []core.Candidate) []frame.Copy {
	first := len(copies) - len(run)
	// The run's copies move out of the way of those that come between them.
	copies = append(append(copies, copies[first:]...), open)
	old, n := copies[first+len(run):], first
	var distance uint32
	for i, v := range run {
		c, end, width := old[i], old[i+1].Start, old[i+1].Offset-gap
		slot := &e.slots[v%echoSlots]
		was, lastDistance := *slot, distance
		*slot, distance = place{v, base + end}, base+end-was.end
		copies[n] = c
		n++
		if was.candidate == v && was.end > 0 && distance == lastDistance && width >= frame.MinCopy {
			copies[n-1].End = end - width // the whole name, so that the lengths vary less
			copies[n] = frame.Copy{Start: end - width, End: end, Offset: distance}
			n++
		}
	}
	return copies[:n]
}
