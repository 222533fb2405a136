// Package pages uses the pages over plain HTTP, for whatever needs no script.
package pages

import (
	"testing"

	"laurel/tests/internal/rig"
)

type J = rig.J

var path = rig.Path

func start(t *testing.T, env ...string) *rig.Server {
	t.Helper()
	t.Parallel()
	return rig.Start(t, env...)
}
