package project

// Code classifies why input was refused.
type Code string

// The rejection codes of the wire contract.
const (
	Malformed        Code = "malformed"
	Invalid          Code = "invalid"
	UnknownProject   Code = "unknown_project"
	UnknownReference Code = "unknown_reference"
	Cycle            Code = "cycle"
	TooLarge         Code = "too_large"
)

// Fault is input that cannot be applied. Its message names the field and the cause.
type Fault struct {
	Code    Code
	Message string
}

func (f *Fault) Error() string { return f.Message }
