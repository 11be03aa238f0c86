package validation

// heads are the experiments on whole heads of hair with the default settings, as a game has them.
var heads = []Experiment{
	{"A head shake stirs still air, and then all comes to rest", shakeAndRest},
	{"Hair is stable in wind up to 30 metres a second", gales},
}
