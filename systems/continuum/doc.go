// Package continuum treats hair as a fluid, mixed with air, after Hadap and Magnenat-Thalmann (2001).
//
//   - Fix smoothed particles to the segments: [Particles]. It runs first.
//   - Blow on hair, and let it change the wind: [Air], with [components.Wind] and [components.Air].
//   - Read the air from a game: [Sampler].
package continuum
