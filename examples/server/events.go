package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
)

const (
	hubPermission = "HUB_Tasks"
	// backlog is how many events a listener may fall behind before its stream ends.
	backlog   = 256
	heartbeat = 20 * time.Second

	created, updated, deleted = "created", "updated", "deleted"
)

// event holds no data of its task. Each listener reads that with their own rights.
type event struct {
	kind string
	id   uuid.UUID
}

func (s *service) streamEvents(w http.ResponseWriter, r *http.Request) error {
	// This context ends when the caller loses the permission.
	ctx, stop, err := s.store.Guard(r.Context(), hubPermission)
	if err != nil {
		return err
	}
	defer stop()
	events := s.hub.join()
	defer s.hub.leave(events)

	w.Header().Set("Content-Type", "text/event-stream")
	if r.Method == http.MethodHead {
		return nil
	}
	ticker := time.NewTicker(heartbeat)
	defer ticker.Stop()
	// From here on the status has been sent, and all that a failure can do is end the stream.
	for message := ": connected\n\n"; send(w, message) == nil; {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
			message = ": still here\n\n"
		case e, open := <-events:
			if !open {
				return nil
			}
			if message, err = s.describe(r, e); err != nil {
				if ctx.Err() == nil {
					s.logger.WarnContext(ctx, "event stream ended", "error", err)
				}
				return nil
			}
		}
	}
	return nil
}

// describe returns an event as one listener may see it: empty, if they may not read its task.
func (s *service) describe(r *http.Request, e event) (string, error) {
	// The listener's roles and teams may have changed since they connected.
	principal, err := s.identify(r)
	if err != nil {
		return "", err
	}
	ctx := gormown.WithPrincipal(r.Context(), principal)
	// The guard ends the stream a moment after a revocation. No event may slip in before that.
	if err := s.plugin.Require(ctx, hubPermission); err != nil {
		return "", err
	}
	return s.message(ctx, e)
}

func (s *service) message(ctx context.Context, e event) (string, error) {
	var task Task
	err := s.db.WithContext(ctx).Unscoped().Take(&task, "id = ?", e.id).Error
	if outOfSight(err) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	var data any = viewOf(task)
	if e.kind == deleted {
		data = map[string]any{"id": task.ID}
	}
	line, err := json.Marshal(data)
	return fmt.Sprintf("event: %s\ndata: %s\n\n", e.kind, line), err
}

// send gives each message a deadline of its own, as the server's is for the whole response.
func send(w http.ResponseWriter, message string) error {
	controller := http.NewResponseController(w)
	if err := controller.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	if _, err := io.WriteString(w, message); err != nil {
		return err
	}
	return controller.Flush()
}

// hub passes events to the listeners of this process. It closes the channel of one whom it drops.
type hub struct {
	mu        sync.Mutex
	listeners map[chan event]bool
	closed    bool
}

func (h *hub) join() chan event {
	h.mu.Lock()
	defer h.mu.Unlock()
	events := make(chan event, backlog)
	if h.closed {
		close(events)
		return events
	}
	if h.listeners == nil {
		h.listeners = map[chan event]bool{}
	}
	h.listeners[events] = true
	return events
}

func (h *hub) leave(events chan event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.listeners, events)
}

// publish never waits for a listener.
func (h *hub) publish(e event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for events := range h.listeners {
		select {
		case events <- e:
		default:
			delete(h.listeners, events)
			close(events)
		}
	}
}

func (h *hub) close() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for events := range h.listeners {
		close(events)
	}
	h.listeners, h.closed = nil, true
}
