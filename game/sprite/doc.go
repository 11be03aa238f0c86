// Package sprite gives the sprites of a 2D game living hair, and tails, scarves, ropes and grass too. It speaks in
// pixels, with Y down, and draws pixel art by default.
//
//	world, _ := sprite.NewWorld()
//	hair, _ := world.Add(sprite.Ponytail, nil)
//
//	hair.Place(x, y, sprite.Right) // in Update: the centre of the head
//	world.Update(1.0 / 60)
//
//	hair.DrawBehind(screen) // in Draw
//	screen.DrawImage(hero, options)
//	hair.DrawFront(screen)
//
// By task:
//
//   - Choose the hair: [Preset], [Options]. Recolour it with [Hair.SetPalette].
//   - Move it: [Hair.Place] or [Hair.SetGeoM]. Follow an animation with [Options.Anchors] and [Hair.SetFrame].
//     After a respawn, call [Hair.Reset].
//   - Let it meet the level: [World.AddCircle], [World.AddRect], [World.AddTiles], [World.SetWind].
//   - Draw it: [Hair.DrawBehind], [Hair.DrawFront], [Hair.Draw]. Scroll and zoom with [World.SetCamera].
//
// A world and its hair are used from one goroutine at a time. A call that returns an error has changed nothing.
package sprite
