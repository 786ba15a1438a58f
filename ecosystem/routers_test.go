package ecosystem

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"testing"

	"github.com/gin-gonic/gin"
	"github.com/go-chi/chi/v5"
	"github.com/labstack/echo/v4"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/internal/testdb"
)

func init() { gin.SetMode(gin.TestMode) }

// authenticate takes the user from a header. Bob is in finance.
var authenticate = httpauth.Middleware(func(r *http.Request) (gormown.Principal, error) {
	switch r.Header.Get("User") {
	case "alice":
		return principal(alice), nil
	case "bob":
		return principal(bob, "finance"), nil
	}
	return gormown.Principal{}, nil
}, httpauth.Options{})

func send(h http.Handler, user, method, path string) *httptest.ResponseRecorder {
	r, response := httptest.NewRequest(method, path, nil), httptest.NewRecorder()
	r.Header.Set("User", user)
	h.ServeHTTP(response, r)
	return response
}

func (w *world) list(ctx context.Context) (tasks []Task, err error) {
	err = w.db.WithContext(ctx).Order("id").Find(&tasks).Error
	return tasks, err
}

func (w *world) remove(ctx context.Context, id string) error {
	key, err := strconv.ParseInt(id, 10, 64)
	if err != nil {
		return err
	}
	return w.db.WithContext(ctx).Delete(&Task{ID: key}).Error
}

// adapt makes a net/http middleware one of Gin's.
func adapt(middleware func(http.Handler) http.Handler) gin.HandlerFunc {
	return func(c *gin.Context) {
		middleware(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			c.Request = r
			c.Next()
		})).ServeHTTP(c.Writer, c.Request)
		c.Abort() // if the middleware has answered, the handlers must not run
	}
}

func (w *world) ginRouter(fallback bool, contextOf func(*gin.Context) context.Context) http.Handler {
	router := gin.New()
	router.ContextWithFallback = fallback
	router.Use(adapt(authenticate))
	router.GET("/tasks", func(c *gin.Context) {
		if tasks, err := w.list(contextOf(c)); err != nil {
			httpauth.WriteError(c.Writer, c.Request, err)
		} else {
			c.JSON(http.StatusOK, tasks)
		}
	})
	router.DELETE("/tasks/:id", func(c *gin.Context) {
		if err := w.remove(contextOf(c), c.Param("id")); err != nil {
			httpauth.WriteError(c.Writer, c.Request, err)
		}
	})
	router.GET("/report", adapt(httpauth.RequireAll(w.plugin, "JOB_Report")), func(c *gin.Context) { c.String(http.StatusOK, "the figures") })
	return router
}

func (w *world) chiRouter() http.Handler {
	router := chi.NewRouter()
	router.Use(authenticate)
	router.Get("/tasks", func(rw http.ResponseWriter, r *http.Request) {
		tasks, err := w.list(r.Context())
		if err == nil {
			err = json.NewEncoder(rw).Encode(tasks)
		}
		if err != nil {
			httpauth.WriteError(rw, r, err)
		}
	})
	router.Delete("/tasks/{id}", func(rw http.ResponseWriter, r *http.Request) {
		if err := w.remove(r.Context(), chi.URLParam(r, "id")); err != nil {
			httpauth.WriteError(rw, r, err)
		}
	})
	router.With(httpauth.RequireAll(w.plugin, "JOB_Report")).Get("/report", func(rw http.ResponseWriter, _ *http.Request) { _, _ = rw.Write([]byte("the figures")) })
	return router
}

func (w *world) echoRouter() http.Handler {
	router := echo.New()
	router.HTTPErrorHandler = func(err error, c echo.Context) { httpauth.WriteError(c.Response(), c.Request(), err) }
	router.Use(echo.WrapMiddleware(authenticate))
	router.GET("/tasks", func(c echo.Context) error {
		tasks, err := w.list(c.Request().Context())
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, tasks)
	})
	router.DELETE("/tasks/:id", func(c echo.Context) error { return w.remove(c.Request().Context(), c.Param("id")) })
	router.GET("/report", func(c echo.Context) error { return c.String(http.StatusOK, "the figures") },
		echo.WrapMiddleware(httpauth.RequireAll(w.plugin, "JOB_Report")))
	return router
}

func TestRouters(t *testing.T) {
	ofRequest := func(c *gin.Context) context.Context { return c.Request.Context() }
	for name, route := range map[string]func(*world) http.Handler{
		"chi":               (*world).chiRouter,
		"Echo":              (*world).echoRouter,
		"Gin":               func(w *world) http.Handler { return w.ginRouter(false, ofRequest) },
		"Gin with fallback": func(w *world) http.Handler { return w.ginRouter(true, ofRequest) },
		"Gin's own context with fallback": func(w *world) http.Handler {
			// Gin reuses its contexts while database/sql may still watch one, so each request gets a new router.
			return http.HandlerFunc(func(rw http.ResponseWriter, r *http.Request) {
				w.ginRouter(true, func(c *gin.Context) context.Context { return c }).ServeHTTP(rw, r)
			})
		},
	} {
		t.Run(name, func(t *testing.T) {
			testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
				w := newWorld(t, d)
				router, before := route(w), stored[Task](t, w.plain)
				listed := func(user string) (tasks []Task) {
					response := send(router, user, http.MethodGet, "/tasks")
					require.Equal(t, http.StatusOK, response.Code)
					require.NoError(t, json.Unmarshal(response.Body.Bytes(), &tasks))
					return tasks
				}
				require.Equal(t, before[1:], listed("bob"))
				tasks := listed("alice")
				require.Equal(t, []string{"own", "shared"}, titles(tasks))
				require.Empty(t, tasks[0].Secret+tasks[1].Secret)

				own, shared := fmt.Sprint("/tasks/", ownTask), fmt.Sprint("/tasks/", sharedTask)
				for _, refused := range []struct {
					user, method, path string
					status             int
				}{
					{"", http.MethodGet, "/tasks", http.StatusUnauthorized},
					{"", http.MethodDelete, own, http.StatusUnauthorized},
					{"alice", http.MethodDelete, shared, http.StatusForbidden},
					{"alice", http.MethodGet, "/report", http.StatusForbidden},
				} {
					response := send(router, refused.user, refused.method, refused.path)
					require.Equal(t, refused.status, response.Code, refused)
					require.Equal(t, "application/problem+json", response.Header().Get("Content-Type"), refused)
					require.True(t, json.Valid(response.Body.Bytes()), "a handler wrote after the refusal: %s", response.Body)
				}
				require.Equal(t, before, stored[Task](t, w.plain))

				require.Equal(t, "the figures", send(router, "bob", http.MethodGet, "/report").Body.String())
				require.Equal(t, http.StatusOK, send(router, "alice", http.MethodDelete, own).Code)
				require.Equal(t, before[1:], stored[Task](t, w.plain))
			})
		})
	}
}

func TestGinContextWithoutFallbackSaysWhatToDo(t *testing.T) {
	testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
		w := newWorld(t, d)
		before := stored[Task](t, w.plain)
		var errs []error
		router := gin.New()
		router.GET("/", adapt(authenticate), func(c *gin.Context) {
			_, listErr := w.list(c)
			_, canErr := w.plugin.Can(c, "read", "Task")
			errs = []error{listErr, canErr, w.remove(c, fmt.Sprint(ownTask)), w.db.WithContext(c).Create(&Task{}).Error, w.plugin.Require(c, "JOB_Report")}
		})
		send(router, "alice", http.MethodGet, "/")
		require.NotEmpty(t, errs)
		for _, err := range errs {
			require.ErrorIs(t, err, gormown.ErrNoPrincipal)
			require.ErrorContains(t, err, "with Gin, c.Request.Context()")
		}
		require.Equal(t, before, stored[Task](t, w.plain))
	})
}
