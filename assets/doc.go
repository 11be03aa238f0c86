// Package assets reads, writes and prepares grooms and scene files. It never touches a world.
package assets
