// Package tousle gives a game's characters strand hair that swings, collides and blows in the wind.
// It is pure Go and needs no display: only package systems/render/gpu imports Ebitengine.
//
// Add hair once:
//
//	world, err := tousle.NewWorld(nil)
//	defer world.Close()
//	hero, err := world.AddCharacter(nil)
//	groom, err := styles.Grow("long", nil) // or assets.LoadGroom("hero.hair", nil)
//	hair, err := hero.AddHair(groom, nil)
//	skull, err := hero.AddCollider(styles.Bust()[0])
//
// Then in each frame, at any frame rate:
//
//	err = hero.SetHead(headToWorld)
//	err = world.Update(seconds)
//
// And draw it with a gpu.Drawer into an Ebitengine image, or with a soft.Drawer into an [image.RGBA]:
//
//	frame, err := world.Render(render.Perspective(eye, target, fov), width, height)
//	drawer.Draw(screen, frame, nil)
//
// # By task
//
//   - Start and stop: [NewWorld], [Options], [World.Update], [World.Warnings], [World.Close].
//   - Move a character: [World.AddCharacter], [Character.SetHead], [Character.Teleport], [CharacterOptions].
//   - Give it hair: [Character.AddHair], [HairOptions], with a groom from [styles.Grow] or [assets.LoadGroom].
//   - Or let Tousle find the head of a model, grow hair and fit colliders: [World.Dress], [Actor.Pose], [NewRig].
//   - Spawn in play: [Prepare], [Character.AddPrepared], [World.Settle], [Hair.Reset].
//   - Keep hair out of things: [Character.AddCollider], [Collider.SetTransform], [World.AddCollider], with
//     [Sphere], [Capsule], [Ellipsoid], [Box], [Plane], [Field] and [Hat].
//   - Let characters touch, or hair ignore a collider: [Collider.SetGroups], [Hair.SetGroups].
//   - Follow a skeleton: [Character.SetBones], [Character.AddBoneCollider], [Hair.BindBones].
//   - Follow a mesh that deforms: [Hair.BindMesh], [Hair.SetMesh], [Collider.BindMesh].
//   - Blow on it: [World.SetWind], [World.AddWind], [World.SampleAir].
//   - Draw it: [World.Render] and [World.Renderer]. For a renderer of your own, [Hair.AppendPoints] gives lines
//     and [render.System.AppendTubes] triangles.
//   - Draw the body yourself: [Character.AddOccluder], [Occluder].
//   - Hide or pause one character: [Character.SetHidden], [Character.SetPaused], and the same on a [Hair].
//   - Style it: [Hair.SetOptions], [Hair.SetLook], [Hair.Cut], [Hair.Plant], [Hair.Pluck], [Hair.Pin], [Hair.Groom].
//   - Make it cheaper: [World.SetViewer], [World.SetViewers], [Options.Budget], [Options.Sleep], [Hair.Stats].
//   - Save and roll back: [World.AppendSnapshot], [World.Restore], [World.Hash].
//   - Play a scene file: [Character.AddScene], [Character.PlayScene], [PrepareScene].
//   - Change how it works: [World.Engine], [World.Schedule], and the Entity method of each handle.
//
// A 2D game is better served by package game/sprite, which speaks in pixels.
//
// # Spaces
//
// A groom is in head space: metres, with the origin at the centre of the skull, Y up and the face towards +Z.
// The head's matrix takes that to the game's world, whatever its units and axes. So in a world of centimetres it
// scales by 100, and in one of pixels with Y down it also flips Y. Tell such a world its [Options.UnitsPerMetre]
// and [Options.Gravity]. Speeds and accelerations are always in metres, along the world's axes.
// Matrices are column-major, with the translation in elements 12 to 14.
//
// # Time
//
// Hair is simulated in fixed steps. [World.Update] runs those that are due, and works out where each head was at
// each of them. It tells motion from teleports and hitches by itself. Hair is always drawn on the head as last set,
// whether or not a step has run since.
//
// # Handles and errors
//
// [Character], [Hair], [Collider], [Occluder] and [Wind] are handles: small values that can be copied, compared and
// kept anywhere. Once the thing is removed, their methods return [ErrStale]. A call that is refused names the argument
// at fault and changes nothing. A world and its handles are used from one goroutine at a time; different worlds
// share nothing.
package tousle
