package cast

import (
	"fmt"

	"github.com/tousle/tousle/assets"
	"github.com/tousle/tousle/game/internal/walker"
)

func (t *Troupe) addRigged(scene *assets.Scene, _ walker.Walker) (*Actor, error) {
	return nil, fmt.Errorf("%s: characters from files are not supported", scene.Character)
}
