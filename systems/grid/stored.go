package grid

import "github.com/tousle/tousle/engine"

func init() {
	const former = "github.com/tousle/tousle/systems/grid"
	engine.StoreAs[gauge]("tousle.grid.gauge", former+".gauge")
	engine.StoreAs[room]("tousle.grid.room", former+".room")
}
