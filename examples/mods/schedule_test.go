package mods_test

import (
	"errors"
	"fmt"

	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/systems/rod"
)

func Example_schedule() {
	world, _ := lock(nil)
	defer world.Close()

	schedule := world.Schedule()
	err := errors.Join(
		schedule.AddBefore(components.Collision, "lift", &Lift{Pull: 2}),
		schedule.AddAfter(components.Advance, "speedometer", &Speedometer{}),
		schedule.Replace("rod", &rod.System{Iterations: 8}),
		schedule.SetEnabled("air", false),
		schedule.Remove("springs"),
		schedule.Initialize(),
	)

	check(err)
	for _, info := range schedule.AppendSystems(nil) {
		if info.Stage == components.Collision || info.Stage == components.Advance || !info.Enabled {
			fmt.Println(info.Stage, info.Name, info.Enabled)
		}
	}
	// Output:
	// Continuum air false
	// Collision lift true
	// Collision collision true
	// Collision boundary true
	// Advance chain true
	// Advance rod true
	// Advance transport true
	// Advance speedometer true
}

func Example_wrongOrder() {
	world, _ := lock(nil)
	defer world.Close()
	schedule := world.Schedule()

	check(schedule.AddBefore(components.Stiffness, "lift", &Lift{}))
	fmt.Println(schedule.Initialize())
	check(schedule.Remove("lift"))

	check(schedule.AddAfter(components.Advance, "lift", &Lift{}))
	fmt.Println(schedule.Initialize())
	check(schedule.Remove("lift"))

	check(schedule.Remove("particles"))
	fmt.Println(schedule.Initialize())
	// Output:
	// engine: system "lift" in Stiffness needs components.Load, which "stiffness" writes later, in Stiffness: add it after that
	// engine: system "lift" in Advance adds to components.Load after "chain" has read it, in Advance: add it before that
	// engine: system "sph" in Continuum needs components.Particle, which no system writes
}
