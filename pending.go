package tousle

import (
	"errors"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/assets/mesh"
	"github.com/tousle/tousle/components"
)

func newField(*mesh.Model) (components.Field, error) { return nil, errors.ErrUnsupported }

func loadGroom(*assets.Scene, *assets.SceneHair) (*assets.Groom, []string, error) {
	return nil, nil, errors.ErrUnsupported
}
