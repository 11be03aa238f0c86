package springs

import "github.com/tousle/tousle/engine"

func init() {
	engine.StoreAs[memory]("tousle.springs.memory", "github.com/tousle/tousle/systems/springs.memory")
}
