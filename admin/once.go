package admin

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"sync"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/store"
)

// A form that is sent twice acts once. render gives each form a token, and serve passes each POST that has one through actOnce.

const (
	tokenField = "once"
	// rememberedPosts bounds the answers that a dashboard keeps. The oldest is forgotten first.
	rememberedPosts = 10_000
)

// postForm matches only the templates' own markup, as users' text is escaped.
var postForm = regexp.MustCompile(`<form [^>]*method="post"[^>]*>`)

// withTokens adds a token to each form of a page that posts, so that no template can lack it.
func withTokens(page []byte) []byte {
	return postForm.ReplaceAllFunc(page, func(tag []byte) []byte {
		return fmt.Appendf(nil, `%s<input type="hidden" name="%s" value="%s" autocomplete="off">`, tag, tokenField, rand.Text())
	})
}

// fingerprint is the same for two posts only if one viewer sent the same form with the same values.
type fingerprint [sha256.Size]byte

func (v *visit) fingerprintOfPost() (fingerprint, error) {
	sum := sha256.New()
	_, _ = fmt.Fprintf(sum, "%q", []string{v.viewerID, store.ID(authz.ActorFrom(v.ctx)), v.organization.ID, v.route, v.query.Encode(), v.input.Encode()}) // a hash takes all
	if v.r.MultipartForm != nil {
		uploads := v.r.MultipartForm.File
		for _, name := range slices.Sorted(maps.Keys(uploads)) {
			for _, upload := range uploads[name] {
				file, err := upload.Open()
				if err != nil {
					return fingerprint{}, err
				}
				_, _ = fmt.Fprintf(sum, "%q%d:", name, upload.Size)
				_, err = io.Copy(sum, file)
				if err := errors.Join(err, file.Close()); err != nil {
					return fingerprint{}, err
				}
			}
		}
	}
	return fingerprint(sum.Sum(nil)), nil
}

// actOnce serves a POST, or gives it the answer of the same one before. Only a redirect is
// remembered: any other answer has changed nothing, so the form may be tried again.
func (v *visit) actOnce(serve func(*visit) error) (err error) {
	if v.post, err = v.fingerprintOfPost(); err != nil {
		return err
	}
	next, err := v.posts.claim(v.ctx, v.post)
	if err != nil {
		return err
	} else if next != "" {
		return v.redirect(next)
	}
	defer func() { v.posts.finish(v.post, v.w.Header().Get("Location")) }()
	// On a second click the browser drops the first request. Stopping that halfway would leave its outcome unknown.
	deadline, limited := v.ctx.Deadline()
	v.ctx = context.WithoutCancel(v.ctx)
	if limited {
		var cancel context.CancelFunc
		v.ctx, cancel = context.WithDeadline(v.ctx, deadline)
		defer cancel()
	}
	return serve(v)
}

// postLog knows which posts are being served, and where the last successful ones led.
type postLog struct {
	mutex   sync.Mutex
	serving map[fingerprint]chan struct{}
	led     map[fingerprint]string
	// order holds the keys of led, the oldest first.
	order []fingerprint
}

func newPostLog() *postLog {
	return &postLog{serving: map[fingerprint]chan struct{}{}, led: map[fingerprint]string{}}
}

// claim waits while the same post is being served, and returns where it led. If that is empty, the caller must serve it and call finish.
func (l *postLog) claim(ctx context.Context, post fingerprint) (string, error) {
	for {
		l.mutex.Lock()
		next, other := l.led[post], l.serving[post]
		if next == "" && other == nil {
			l.serving[post] = make(chan struct{})
		}
		l.mutex.Unlock()
		if other == nil {
			return next, nil
		}
		select {
		case <-other:
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}

func (l *postLog) finish(post fingerprint, next string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	close(l.serving[post])
	delete(l.serving, post)
	if next == "" {
		return
	}
	l.led[post], l.order = next, append(l.order, post)
	if len(l.order) > rememberedPosts {
		delete(l.led, l.order[0])
		l.order = l.order[1:]
	}
}
