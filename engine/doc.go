// Package engine is a small entity-component-system core. It knows nothing of hair and owns no loop.
//
//   - Make entities: [NewWorld], [World.NewEntity]; many at once with [World.NewTable] and [World.NewBatch].
//   - Copy one from another world, as a prefab: [World.Copy].
//   - Give them data: [NewMap], [Map.Set], [Map.Get]; a whole table at once with [Map.Attach] and [Map.Column].
//   - Visit them: [NewFilter], [Filter.With], [Filter.Without], [Query], [Map.At].
//   - Keep one value per world: [NewResource].
//   - Run systems in order: [System], [Schedule], [Access].
//   - Save and roll back: [World.AppendSnapshot], [World.Restore], [StoreAs], [Register], [Map.Unsaved].
//   - Keep time: [Clock]. Use more cores: [Workers].
//
// An entity keeps its row when it gains or loses components, so the rows of a table stay in the order that
// they were made in. A world is used from one goroutine at a time; inside [Workers.Run], jobs may read and write
// component values, but not add or remove entities or components.
package engine
