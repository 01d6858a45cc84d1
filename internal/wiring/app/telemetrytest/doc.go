// Package telemetrytest tests the spans, metrics and probes of a whole running service.
package telemetrytest
