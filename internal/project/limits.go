package project

// MaxHorizon bounds every period of every schedule, with room to add two in 32 bits.
const MaxHorizon = 500_000_000
