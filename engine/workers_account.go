package engine

import "time"

const (
	// mostSaved is the most time that helpers are remembered to have saved, so that an old gain does not excuse a long loss.
	mostSaved = 20 * time.Millisecond
	// mostLost is the time that they may lose before the caller goes on alone.
	mostLost = time.Millisecond
	// It does so for a time that doubles between these, until they have proved themselves again.
	leastAlone, mostAlone = 100 * time.Millisecond, 3200 * time.Millisecond
)

// account keeps the time that the helpers of [Workers] have lately saved.
type account struct {
	saved, alone time.Duration
	aloneUntil   time.Time
}

// enter adds the time that they saved in a loop, or lost if it is negative.
func (a *account) enter(saved time.Duration, now time.Time) {
	switch a.saved += saved; {
	case a.saved >= mostSaved:
		a.saved, a.alone = mostSaved, 0
	case a.saved < -mostLost:
		a.saved, a.alone = 0, min(max(2*a.alone, leastAlone), mostAlone)
		a.aloneUntil = now.Add(a.alone)
	}
}
