//go:build !unix

package main

import "time"

// cpuTime returns the time of day, for want of a fine clock of processor time.
func cpuTime() time.Duration { return time.Duration(time.Now().UnixNano()) }
