// Package tousle gives a game's characters strand hair that swings, collides and blows in the wind.
//
//	world, err := tousle.NewWorld(nil)
//	hero, err := world.AddCharacter(nil)
//	hair, err := hero.AddHair(groom, nil)
//	hero.AddCollider(tousle.Sphere(vec.Vec3{}, 0.09))
//
//	// In each frame:
//	hero.SetHead(headToWorld)
//	world.Update(dt)
//	frame, err := world.Render(camera, width, height)
//
// By task:
//
//   - Start and stop: [NewWorld], [Options], [World.Update], [World.Close].
//   - Move a character: [World.AddCharacter], [Character.SetHead], [Character.Teleport], [CharacterOptions].
//   - Give it hair: [Character.AddHair], [HairOptions]. Grooms come from package assets and its package styles.
//   - Keep hair out of things: [Character.AddCollider], [Character.AddBoneCollider], [World.AddCollider], with
//     [Sphere], [Capsule], [Ellipsoid], [Box], [Plane] and [Field].
//   - Grow it on something that bends: [Character.SetBones], [Hair.BindBones]; [Hair.BindMesh], [Hair.SetMesh].
//   - Blow on it: [World.SetWind], [World.AddWind], [World.SampleAir].
//   - Draw it: [World.Render] and [World.Renderer], or [Hair.AppendPoints] for a renderer of your own.
//   - Style it: [Hair.SetOptions], [Hair.Cut], [Hair.Plant], [Hair.Pluck], [Hair.Pin], [Hair.Groom].
//   - Make it cheaper: [World.SetViewer], [Options.Budget], [Hair.Stats].
//   - Save and roll back: [World.AppendSnapshot], [World.Restore], [World.Hash].
//   - Play a scene file: [Character.AddScene], [Character.PlayScene].
//   - Change how it works: [World.Engine], [World.Schedule], and the Entity method of each handle.
//
// A groom is in head space: metres, with the origin at the centre of the skull, Y up and the face towards +Z.
// The head's matrix takes that to the game's world, whatever its units and axes.
//
// [Character], [Hair], [Collider] and [Wind] are handles: small values that can be copied, compared and kept
// anywhere. Once the thing is removed, their methods return [ErrStale]. A call that returns an error has changed
// nothing. A world and its handles are used from one goroutine at a time; different worlds share nothing.
package tousle
