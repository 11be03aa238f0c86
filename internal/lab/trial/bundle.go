package trial

import (
	"math"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/lab/bare"
)

// still is a strand model that moves nothing.
type still struct{ bare.Hook }

func (still) Access() engine.Access { return components.AdvanceAccess() }

// Frozen returns a setup whose strands stay where they are put, so that the loads of a hair-hair model can be read.
func Frozen(interaction components.Interaction, system engine.System, strands ...[]vec.Vec3) Setup {
	material := components.DefaultMaterial()
	material.Fibres = 100
	return Setup{
		Model: "frozen", Advance: still{func() {}}, Interaction: interaction, Continuum: system,
		Strands: strands, Material: material,
	}
}

// Bundle returns strands 0.2 m long whose roots fill a level disc. They point down, and outwards by up to flare.
func Bundle(count int, radius, flare float32) (strands [][]vec.Vec3) {
	for i := range count {
		sin, cos := math.Sincos(float64(i) * math.Pi * (3 - math.Sqrt(5)))
		out := vec.Vec3{float32(cos), 0, float32(sin)}.Mul(float32(math.Sqrt((float64(i) + 0.5) / float64(count))))
		strands = append(strands, Strand(out.Mul(radius), out.Mul(flare).Sub(vec.Vec3{0, 1, 0}), 0.2, 12, 0))
	}
	return strands
}
