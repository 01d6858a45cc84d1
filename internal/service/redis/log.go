package redis

import (
	"context"
	"fmt"
	"log/slog"
	"sync/atomic"

	goredis "github.com/redis/go-redis/v9"
)

// The library's logger is process-wide and unguarded, so it is set once. Its own
// writes plain text to standard error.
func init() { goredis.SetLogger(&notes) }

var notes libraryLog

// LogTo sends the library's notes to logger, at debug level.
func LogTo(logger *slog.Logger) { notes.logger.Store(logger) }

type libraryLog struct{ logger atomic.Pointer[slog.Logger] }

func (l *libraryLog) Printf(ctx context.Context, format string, args ...any) {
	if logger := l.logger.Load(); logger != nil {
		logger.DebugContext(ctx, "redis client", "note", fmt.Sprintf(format, args...))
	}
}
