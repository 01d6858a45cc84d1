package store

import (
	"context"
	"errors"
	"strconv"
	"testing"
	"testing/synctest"
	"time"
)

// hangingCache answers nothing until it is back.
type hangingCache struct {
	Cache
	back time.Time
}

func (c hangingCache) Get(context.Context, string) ([]byte, error) {
	if time.Now().Before(c.back) {
		time.Sleep(5 * time.Second)
		return nil, errors.New("timed out")
	}
	return []byte("value"), nil
}

func TestACacheThatHangsDelaysOneCallAndIsUsedAgainWhenBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cache := &optionalCache{cache: hangingCache{back: time.Now().Add(time.Minute)}, reporter: NewReporter(nil, nil)}
		go cache.watch(t.Context())
		delayed, served := 0, 0
		for range 100 {
			began := time.Now()
			if cache.get(t.Context(), "key") != nil {
				served++
			}
			if time.Since(began) > 0 {
				delayed++
			}
			time.Sleep(time.Second)
		}
		if delayed != 1 || served < 35 {
			t.Errorf("%d calls were delayed and %d served", delayed, served)
		}
	})
}

func TestParsedRecordsAreBoundedAndDroppedWhenIdle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRecent()
		for i := range 1000 {
			r.put(strconv.Itoa(i%100), &Record{stamp: stamp{Revision: int64(i)}, bytes: recentBytes / 10})
		}
		if r.records.Len() != 10 || r.get("99", stamp{Revision: 999}) == nil || r.get("99", stamp{Revision: 899}) != nil {
			t.Errorf("%d records of %d bytes are kept", r.records.Len(), r.bytes)
		}
		time.Sleep(recentIdle)
		if r.dropIdle(); r.records.Len() != 0 || r.bytes != 0 {
			t.Errorf("%d idle records of %d bytes are kept", r.records.Len(), r.bytes)
		}
	})
}
