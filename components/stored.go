package components

import "github.com/tousle/tousle/engine"

// storeAs gives a component its name in snapshots. The first release named it by its import path.
func storeAs[T any](name string) {
	engine.StoreAs[T]("tousle."+name, "github.com/tousle/tousle/components."+name)
}

func init() {
	storeAs[Air]("Air")
	storeAs[AirParticle]("AirParticle")
	storeAs[AirParticles]("AirParticles")
	storeAs[Anchor]("Anchor")
	storeAs[Body]("Body")
	storeAs[Contact]("Contact")
	storeAs[Corner]("Corner")
	storeAs[Crowding]("Crowding")
	storeAs[Drag]("Drag")
	storeAs[Environment]("Environment")
	storeAs[Followers]("Followers")
	storeAs[Frame]("Frame")
	storeAs[Groomed]("Groomed")
	storeAs[Hair]("Hair")
	storeAs[Joint]("Joint")
	storeAs[Load]("Load")
	storeAs[Look]("Look")
	storeAs[Material]("Material")
	storeAs[Motion]("Motion")
	storeAs[Particle]("Particle")
	storeAs[Particles]("Particles")
	storeAs[Pin]("Pin")
	storeAs[Pose]("Pose")
	storeAs[Predicted]("Predicted")
	storeAs[Rest]("Rest")
	storeAs[Root]("Root")
	storeAs[Strand]("Strand")
	storeAs[Volume]("Volume")
	storeAs[Wind]("Wind")
	storeAs[Wisp]("Wisp")

	engine.StoreAs[regrooming]("tousle.components.regrooming")
	engine.StoreAs[Hat]("tousle.Hat")

	const former = "github.com/tousle/tousle/internal/state"
	engine.StoreAs[Binding]("tousle.Binding", former+".Binding")
	engine.StoreAs[Character]("tousle.Character", former+".Character")
	engine.StoreAs[Collider]("tousle.Collider", former+".Collider")
	engine.StoreAs[Detail]("tousle.Detail", former+".Detail")
	engine.StoreAs[Timeline]("tousle.Timeline", former+".Timeline")
	engine.StoreAs[Worn]("tousle.Worn", former+".Hair")
}
