package transport

import "github.com/tousle/tousle/engine"

func init() {
	engine.StoreAs[memory]("tousle.transport.memory", "github.com/tousle/tousle/systems/transport.memory")
}
