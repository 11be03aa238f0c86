// Package mesh reads characters and props, animates them, and makes colliders from them. It never touches a world.
//
//   - Read a glTF 2.0, GLB, VRM or OBJ file: [Load], [LoadFS], [Read]. Change its unit or axes: [Model.Transform].
//   - Animate and skin it: [Model.NewPose], [Pose.Play], [Pose.Blend], [Pose.Skin].
//   - Collide with its limbs: [Model.FitColliders].
//   - Collide with its exact surface: [NewField].
package mesh
