package gormowntest

import (
	"errors"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/policydiff"
)

// The callers that are no role.
const (
	visitor         = "anonymous"
	signedIn        = "(signed in)"
	organizationJob = "(AsOrganization)"
)

func grantsOf(plugin *gormown.Plugin) (policydiff.Compiled, error) {
	engine := authz.Of(plugin)
	if engine == nil {
		return policydiff.Compiled{}, errors.New("the plugin is not registered; pass it to db.Use first")
	}
	return policydiff.Compiled{Policy: engine.Policy()}, nil
}
