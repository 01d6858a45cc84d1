package space

// T holds the settings of the search over modes.
var T = [40]float64{0: 0.3, 1: 6, 2: 0.05, 3: 0.2, 4: 0.2, 5: 3, 6: 1, 7: 0.3, 8: 0, 9: 1}
