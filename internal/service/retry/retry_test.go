package retry

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"testing/synctest"
	"time"
)

var errAway, errFinal = errors.New("away"), errors.New("final")

func TestACallBacksOffAndIsReportedOnlyWhileItKeepsFailing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		failures, began := 0, time.Now()
		r := New(func(context.Context, error) { failures++ })
		err := r.Do(t.Context(), "write", func() error {
			if reported := errors.Is(r.Err(), errAway); reported != (time.Since(began) >= tolerance) {
				t.Errorf("after %s it is reported: %v", time.Since(began), reported)
			}
			if time.Since(began) < time.Minute {
				return errAway
			}
			return nil
		})
		if err != nil || r.Err() != nil || failures < 20 || failures > 70 {
			t.Errorf("a minute's outage gave %v after %d failures, and left %v", err, failures, r.Err())
		}
	})
}

func TestACallEndsWithAFinalErrorOrItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := New(func(context.Context, error) {}, errFinal)
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		if err := r.Do(ctx, "write", func() error { return fmt.Errorf("wrapped: %w", errFinal) }); !errors.Is(err, errFinal) {
			t.Errorf("a final error became %v", err)
		}
		if err := r.Do(ctx, "write", func() error { return errAway }); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("the end of the context became %v", err)
		}
	})
}

func TestARefusalIsReportedAtOnceAndBeforeAnyOutage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := New(func(context.Context, error) {})
		for range 20 {
			go func() { _ = r.Do(t.Context(), "read", func() error { return errAway }) }()
		}
		time.Sleep(time.Minute)
		go func() { _ = r.Do(t.Context(), "write", func() error { return ErrRefused }) }()
		synctest.Wait()
		if err := r.Err(); !errors.Is(err, ErrRefused) {
			t.Errorf("it reports %v", err)
		}
	})
}
