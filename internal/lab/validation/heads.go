package validation

// heads are the experiments on whole heads of hair with the default settings, as a game has them.
var heads = []Experiment{
	{"A jogger's ponytail sways", jog},
	{"A ponytail swings several times", nudges},
	{"A kept style swings as its sagging twin does", twins},
	{"Short hair quivers", quiver},
	{"Internal forces do not slow a fall", vacuumFall},
	{"Wind goes round a bundle", bundlesInWind},
	{"A lone fibre feels the whole wind across it", fibreInWind},
	{"A lock lies on a lock", lockOnLock},
	{"Locks that swing together meet", swingingLocks},
	{"A ponytail's width does not depend on the rate", widths},
	{"A head shake stirs still air, and then all comes to rest", shakeAndRest},
	{"Every style comes to rest after a shake, and stays so", restingStyles},
	{"Hair does not tremble under load", trembling},
	{"A style recovers from a dead stop", deadStop},
	{"Hair is stable in wind up to 30 metres a second", gales},
}
