package ecosystem

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"gorm.io/gorm"
	"gorm.io/plugin/opentelemetry/tracing"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

func eachTraced(t *testing.T, run func(t *testing.T, w *world, spans *tracetest.InMemoryExporter)) {
	eachOrder(t, func(t *testing.T, register order) {
		testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
			spans, lifetimes := tracetest.NewInMemoryExporter(), tracetest.NewSpanRecorder()
			provider := trace.NewTracerProvider(trace.WithSyncer(spans), trace.WithSpanProcessor(lifetimes), trace.WithSampler(trace.AlwaysSample()))
			t.Cleanup(func() { require.NoError(t, provider.Shutdown(context.Background())) })
			run(t, newWorldWith(t, d, func(db *gorm.DB, own gorm.Plugin) {
				register(t, db, own, tracing.NewPlugin(tracing.WithTracerProvider(provider), tracing.WithoutMetrics()))
			}), spans)
			require.Len(t, lifetimes.Ended(), len(lifetimes.Started()), "every span must end")
		})
	})
}

// textOf is all that the spans say.
func textOf(spans tracetest.SpanStubs) string {
	var text strings.Builder
	for _, span := range spans {
		attributes := span.Attributes
		for _, event := range span.Events {
			attributes = append(attributes, event.Attributes...)
		}
		fmt.Fprintln(&text, span.Name, span.Status.Description)
		for _, attribute := range attributes {
			fmt.Fprintln(&text, attribute.Key, attribute.Value.AsInterface())
		}
	}
	return text.String()
}

func TestSpansHoldNoHiddenValue(t *testing.T) {
	eachTraced(t, func(t *testing.T, w *world, spans *tracetest.InMemoryExporter) {
		w.checkReads(t)
		db := w.db.WithContext(asAlice())
		// PostgreSQL's errors can quote a failing row, and the value that a cast failed on.
		require.Error(t, db.Model(&Task{ID: ownTask}).Update("title", "invalid").Error)
		require.NoError(t, db.Where("CAST(secret AS integer) = 1").Find(&[]Task{}).Error)
		w.checkWrites(t)

		text := textOf(spans.GetSpans())
		require.Contains(t, text, "upserted", "the spans must show the arguments, or the test proves nothing")
		require.NotContains(t, text, "hush")
	})
}

func TestSpansShowWhatRan(t *testing.T) {
	eachTraced(t, func(t *testing.T, w *world, spans *tracetest.InMemoryExporter) {
		db := w.db.WithContext(asAlice())
		require.NoError(t, db.Find(&[]Project{}).Error)
		require.Len(t, spans.GetSpans(), 1)
		require.Contains(t, textOf(spans.GetSpans()), "owner_id")

		spans.Reset()
		err := db.Delete(&Task{ID: sharedTask}).Error
		require.ErrorIs(t, err, gormown.ErrDenied)
		require.Len(t, spans.GetSpans(), 1)
		require.Equal(t, trace.Status{Code: codes.Error, Description: err.Error()}, spans.GetSpans()[0].Status)
	})
}
