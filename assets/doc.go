// Package assets reads, writes and prepares grooms and scene files. It never touches a world.
//
//   - Read a groom: [LoadGroom], [LoadGroomFS] (for go:embed), [ReadGroom]. Set its unit, axis and place: [Placement].
//     See what was chosen or mended: [Source].
//   - Make one in code: [Groom.Add]. Package styles grows ready-made ones.
//   - Write one: [SaveGroom], [WriteGroom], [ConvertGroom]. Export a simulation: [Recorder].
//   - Pick the guides to simulate and bind the rest to them: [Cluster]. Resample or cut one strand: [Resample].
//   - Read and write scenes: [LoadScene], [LoadSceneFS], [ReadScene], [SaveScene], [WriteScene].
//     Give a mod its own keys: [Scene.Mod].
//
// An error about a file starts with the file's name. A file that is saved is replaced whole or not at all.
package assets
