package chain

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

func init() {
	const former = "github.com/tousle/tousle/systems/chain"
	engine.StoreAs[recipe]("tousle.chain.recipe", former+".recipe")
	engine.StoreAs[kernel.Preload]("tousle.chain.preload", former+".preload")
	engine.StoreAs[recovery]("tousle.chain.recovery")
	engine.StoreAs[kernel.History]("tousle.chain.History", former+"/internal/kernel.History")
}
