package main

import (
	"os"
	"strconv"
	"strings"
	"time"
)

// ticks sums some fields of a file in Linux's /proc, in seconds. It reports false on another system.
func ticks(path string, fields ...int) (seconds float64, ok bool) {
	const perSecond = 100
	text, err := os.ReadFile(path)
	words := strings.Fields(string(text))
	if err != nil || len(words) <= fields[len(fields)-1] {
		return 0, false
	}
	for _, field := range fields {
		n, _ := strconv.ParseFloat(words[field], 64) // the kernel wrote it
		seconds += n / perSecond
	}
	return seconds, true
}

// watchOthers returns a function that says how many cores other programs have kept busy since, on average.
func watchOthers() func() string {
	others := func() (float64, bool) {
		all, ok := ticks("/proc/stat", 1, 2, 3)            // user, nice and system
		own, _ := ticks("/proc/self/stat", 13, 14, 15, 16) // user and system, with those of children
		return all - own, ok
	}
	began := time.Now()
	before, ok := others()
	return func() string {
		if !ok {
			return "not known"
		}
		now, _ := others()
		return strconv.FormatFloat(max(now-before, 0)/time.Since(began).Seconds(), 'f', 2, 64)
	}
}
