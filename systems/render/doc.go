// Package render turns hair and meshes into a picture that package soft or package gpu draws.
//
//   - Prepare a picture in each frame: World.Render of the root package, whose World.Renderer is the [System].
//     In a schedule of your own: [New], [System.Frame], [System.Err].
//   - Look at the world: [Perspective], [Orthographic], [Pixels]; pick with [Camera.Ray] and [Camera.Project].
//   - Light it: [Light], [Lamp], [Background]. Trade looks for time: [Quality].
//   - Draw it as a cartoon or as pixel art: [Shading].
//   - Hide hair behind a body: [components.Mesh], or [System.Occlude]. Put a sprite between two parts of it: [Layer].
//   - Use your own renderer: [System.AppendRibbons], [System.AppendTubes].
//   - Make the ribbons of a groom ahead of time: [Prepare].
//   - Write a back end of your own: the methods of [Frame].
//   - Show what is going on: [System.Line], [System.Dot].
//
// The colour and the styling of each head of hair are in its [components.Look].
package render
