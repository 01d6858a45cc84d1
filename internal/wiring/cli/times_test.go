package cli

import "testing"

func TestMinutesReadAsTheirTwoLargestUnits(t *testing.T) {
	for minutes, want := range map[float64]string{0: "0", 0.2: "1m", 59: "59m", 90: "1h 30m", 1439: "23h 59m", 1440: "1d", 2875: "2d", 3125: "2d 4h", 11340: "7d 21h"} {
		if got := Elapsed(minutes); got != want {
			t.Errorf("%v minutes read %q, want %q", minutes, got, want)
		}
	}
}
