// Package mods holds no code of its own. Its examples are those of docs/modding.md, and the programs below it are the
// demo with one mod each.
package mods
