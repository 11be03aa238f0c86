package locks

import (
	"cmp"
	"slices"

	"github.com/tousle/tousle/systems/render/internal/frame"
)

// assignPasses sorts hair into as few passes as it can. Hair that may touch shares a pass and a range of depths,
// so that it is sorted sample by sample. Otherwise, hair that covers other hair has a later pass.
func assignPasses(hair []frame.Hair) {
	// Pass first holds the lowest index in each tangle.
	for i := range hair {
		hair[i].Pass = i
	}
	for i := range hair {
		for j := range hair[:i] {
			// Hair shows through the hair before it from this far behind.
			a, b := &hair[i], &hair[j]
			reach := 3 * max(a.Soft, b.Soft)
			if a.Pass == b.Pass || a.Opacity != b.Opacity || max(a.Near-b.Far, b.Near-a.Far) > reach || !a.Bounds.Overlaps(b.Bounds) {
				continue
			}
			kept, merged := min(a.Pass, b.Pass), max(a.Pass, b.Pass)
			for k := range hair[:i+1] {
				if hair[k].Pass == merged {
					hair[k].Pass = kept
				}
			}
		}
	}
	for i := range hair {
		first := &hair[hair[i].Pass]
		first.Near, first.Far = min(first.Near, hair[i].Near), max(first.Far, hair[i].Far)
	}
	for i := range hair {
		hair[i].Near, hair[i].Far, hair[i].Tangle = hair[hair[i].Pass].Near, hair[hair[i].Pass].Far, hair[i].Pass
	}
	slices.SortStableFunc(hair, func(a, b frame.Hair) int { return cmp.Or(cmp.Compare(b.Near+b.Far, a.Near+a.Far), a.Tangle-b.Tangle) })
	for first, end := 0, 0; first < len(hair); first = end {
		pass := 0
		for ; end < len(hair) && hair[end].Tangle == hair[first].Tangle; end++ {
			for j := range hair[:first] {
				if hair[j].Bounds.Overlaps(hair[end].Bounds) {
					pass = max(pass, hair[j].Pass+1)
				}
			}
		}
		for i := first; i < end; i++ {
			hair[i].Pass = pass
		}
	}
	slices.SortStableFunc(hair, func(a, b frame.Hair) int { return cmp.Or(a.Pass-b.Pass, cmp.Compare(a.Opacity, b.Opacity)) })
	// A pass fades as a whole, so one with several opacities is split.
	for i, pass, was := 0, 0, 0; i < len(hair); i++ {
		if i > 0 && (hair[i].Pass != was || hair[i].Opacity != hair[i-1].Opacity) {
			pass++
		}
		was, hair[i].Pass = hair[i].Pass, pass
	}
	for first, end := 0, 0; first < len(hair); first = end {
		for end < len(hair) && hair[end].Pass == hair[first].Pass {
			end++
		}
		assignSheets(hair[first:end])
	}
}

// assignSheets gives each character in a pass the first sheet on which it overlaps no other.
func assignSheets(pass []frame.Hair) {
	several := false
	for i := range pass {
		h := &pass[i]
		if own := slices.IndexFunc(pass[:i], func(o frame.Hair) bool { return o.Character == h.Character }); own >= 0 {
			h.Sheet = pass[own].Sheet
			continue
		}
		for slices.ContainsFunc(pass[:i], func(o frame.Hair) bool { return o.Sheet == h.Sheet && o.Bounds.Overlaps(h.Bounds) }) {
			h.Sheet, several = h.Sheet+1, true
		}
	}
	for i := range pass {
		pass[i].Sheets = several
	}
	slices.SortStableFunc(pass, func(a, b frame.Hair) int { return a.Sheet - b.Sheet })
}
