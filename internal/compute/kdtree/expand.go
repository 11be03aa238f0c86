package kdtree

import "math/bits"

// lanesOf lists the bits that are set in each byte. It never changes.
var lanesOf = func() (table [256][8]uint8) {
	for mask := range table {
		n := 0
		for lane := range uint8(8) {
			if mask>>lane&1 == 1 {
				table[mask][n] = lane
				n++
			}
		}
	}
	return table
}()

// expandPortable lists the children that the masks pick from the parents. It writes eight at a time and keeps as many
// as were picked: a loop over the bits would mispredict its end for every parent.
func expandPortable(into, parents []int32, masks []uint32) []int32 {
	into, n := into[:len(parents)*Width], 0
	for i, parent := range parents {
		for first, mask := parent*Width, masks[i]; mask != 0; first, mask = first+8, mask>>8 {
			to, from := (*[8]int32)(into[n:]), &lanesOf[uint8(mask)]
			to[0], to[1], to[2], to[3] = first+int32(from[0]), first+int32(from[1]), first+int32(from[2]), first+int32(from[3])
			to[4], to[5], to[6], to[7] = first+int32(from[4]), first+int32(from[5]), first+int32(from[6]), first+int32(from[7])
			n += bits.OnesCount8(uint8(mask))
		}
	}
	return into[:n]
}
