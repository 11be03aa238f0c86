package rod

import "github.com/tousle/tousle/engine"

func init() {
	engine.StoreAs[memory]("tousle.rod.memory", "github.com/tousle/tousle/systems/rod.memory")
}
