package tousle

import "github.com/tousle/tousle/components"

// SetGroups puts the collider in some collision groups, a bit for each, and takes it out of the rest. It starts in
// none. See [Hair.SetGroups].
func (c Collider) SetGroups(groups components.Groups) error {
	s, err := c.state()
	if err == nil && s.Groups != groups {
		c.wake(s)
		s.Groups = groups
		c.wake(s)
	}
	return fail("Collider.SetGroups", err)
}

// SetGroups changes which colliders the hair meets. At first those are its own character's and the world's. It then
// also meets other characters' colliders that are in a group of meets, and none at all that is in a group of ignores.
func (h Hair) SetGroups(meets, ignores components.Groups) error {
	head, err := h.state()
	if err == nil && (head.Worn.Meets != meets || head.Worn.Ignores != ignores) {
		head.Worn.Meets, head.Worn.Ignores = meets, ignores
		head.Wake()
		if meets|ignores == 0 {
			h.h.world.maps.Bodies.Remove(h.h.entity)
		}
	}
	return fail("Hair.SetGroups", err)
}
