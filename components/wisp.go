package components

// Wisp sets the swept spheres that stand for each segment of a head of hair whose [Interaction] is [Wisps].
// A head without one behaves as with the zero Wisp.
type Wisp struct {
	Inner         float32 // m, the radius within which strands repel; 0 takes it from [Material]
	Outer         float32 // m, the radius within which strands drag each other; 0 is twice Inner
	SelfCollision bool    // a strand also meets itself
}
