package continuum

import "github.com/tousle/tousle/engine"

func init() {
	const former = "github.com/tousle/tousle/systems/continuum"
	engine.StoreAs[airState]("tousle.continuum.airState", former+".airState")
	engine.StoreAs[bulk]("tousle.continuum.bulk", former+".bulk")
	engine.StoreAs[drift]("tousle.continuum.drift", former+".drift")
	engine.StoreAs[medium]("tousle.continuum.medium", former+".medium")
	engine.StoreAs[shed]("tousle.continuum.shed", former+".shed")
}
