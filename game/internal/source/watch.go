package source

import (
	"os"
	"slices"
)

// pollEvery is the time between looks at the files, in seconds.
const pollEvery = 0.25

// stamp tells one version of a file from another. That of a missing file is zero.
type stamp struct{ size, modified int64 }

// Watcher notices when files change. The zero Watcher watches none.
type Watcher struct {
	files        []string
	played, seen []stamp
	waited       float64
}

// Watch takes the files as they are now as unchanged. One that is watched already keeps the version at which it
// was last reported, so that a change made while it was being read is not missed.
func (w *Watcher) Watch(files []string) {
	played := stamps(files)
	for i, file := range files {
		if old := slices.Index(w.files, file); old >= 0 {
			played[i] = w.played[old]
		}
	}
	w.files, w.played, w.seen = files, played, played
}

func stamps(files []string) []stamp {
	all := make([]stamp, len(files))
	for i, file := range files {
		if info, err := os.Stat(file); err == nil {
			all[i] = stamp{info.Size(), info.ModTime().UnixNano()}
		}
	}
	return all
}

// Changed lets some seconds pass, and reports once for each change. It waits until the files have stopped
// changing, so as not to read one that an editor is still writing.
func (w *Watcher) Changed(seconds float64) bool {
	if w.waited += seconds; w.waited < pollEvery {
		return false
	}
	now := stamps(w.files)
	settled := slices.Equal(now, w.seen)
	w.waited, w.seen = 0, now
	if !settled || slices.Equal(now, w.played) {
		return false
	}
	w.played = now
	return true
}
