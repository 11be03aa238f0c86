// Package continuum treats hair as a fluid, mixed with air, after Hadap and Magnenat-Thalmann (2001).
// The zero value of each system is ready for a schedule.
//
//   - Fix smoothed particles to the segments: [Particles]. It runs before the next two.
//   - Give hair volume, and make its locks lie on each other and rub: [SPH], tuned by [components.Volume].
//   - Blow on hair, and let it change the wind: [Air], with [components.Wind] and [components.Air].
//   - Read the air from a game: [Sampler].
//   - Let hair slip over the body on boundary particles: [Boundary].
//   - Check the neighbour search against another: [Search].
package continuum
