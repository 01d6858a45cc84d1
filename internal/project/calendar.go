package project

// Calendar converts between dates and periods.
type Calendar struct{}
