package chain

import (
	"github.com/tousle/tousle/engine"
	"github.com/tousle/tousle/systems/chain/internal/kernel"
)

func init() {
	const former = "github.com/tousle/tousle/systems/chain"
	engine.StoreAs[recipe]("tousle.chain.recipe", former+".recipe")
	engine.StoreAs[preload]("tousle.chain.preload", former+".preload")
	engine.StoreAs[kernel.History]("tousle.chain.History", former+"/internal/kernel.History")
}
