package tousle

// AppendSources appends, for each strand in the order of [Hair.AppendPoints], the number of the groom's strand that
// it was made from, or -1 if it was planted later. With it a game finds its own data for a strand.
func (h Hair) AppendSources(to []int) ([]int, error) {
	head, err := h.state()
	if err != nil {
		return to, fail("AppendSources", err)
	}
	sources := make([]int, len(head.Strands))
	for i, strand := range head.Strands {
		if sources[i] = -1; uint(strand.Guide) < uint(len(head.Memory.Sources)) {
			sources[i] = int(head.Memory.Sources[strand.Guide])
		}
	}
	return append(to, sources...), nil
}
