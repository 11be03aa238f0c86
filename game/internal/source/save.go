package source

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/tousle/tousle/assets"
)

// file is one to be written.
type file struct {
	path    string
	content []byte
}

// Save writes a scene into a folder under a name that is not taken, and returns its path. Each groom that is not nil
// is written beside it, and replaces the groom or style of the hair of the same number.
func Save(dir string, scene *assets.Scene, grooms []*assets.Groom) (string, error) {
	var name string
	groomPath := func(i int) string { return fmt.Sprintf("%s-hair%d.usda", name, i+1) }
	for n, free := 1, false; !free; n++ {
		name = filepath.Join(dir, fmt.Sprintf("tousle-%d", n))
		free = !taken(name + ".toml")
		for i := range grooms {
			free = free && !taken(groomPath(i))
		}
	}

	saved := *scene
	saved.Hair = slices.Clone(scene.Hair)
	var files []file
	for i, groom := range grooms {
		if groom == nil {
			continue
		}
		var content bytes.Buffer
		if err := assets.WriteGroom(&content, groomPath(i), groom); err != nil {
			return "", err
		}
		files = append(files, file{groomPath(i), content.Bytes()})
		adopt(&saved.Hair[i], groomPath(i), groom)
	}
	var content bytes.Buffer
	if err := assets.WriteScene(&content, name+".toml", &saved); err != nil {
		return "", err
	}
	return name + ".toml", deliver(append(files, file{name + ".toml", content.Bytes()}))
}

// adopt makes a scene's hair that of a saved groom. The hints, which a groom file does not hold, become keys.
func adopt(hair *assets.SceneHair, path string, groom *assets.Groom) {
	hints := groom.Hints
	hair.Groom, hair.Placement, hair.Ties = path, assets.Placement{Unit: 1, Up: "y"}, nil
	hair.Style, hair.Length, hair.Seed = "", 0, 0
	hair.Guides, hair.Segments, hair.Material = hints.Guides, hints.Segments, assets.SceneMaterial(hints.Material)
	hair.Damping, hair.Drag, hair.Friction, hair.Recover = hints.Damping, hints.Drag, hints.Friction, hints.Recover
	hair.Material.Fibres = hints.Fibres / float32(max(hints.Guides, 1))
}
