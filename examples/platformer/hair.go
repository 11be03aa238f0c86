package main

import (
	"errors"
	"image/color"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tousle/tousle/game/sprite"
)

// hair is everything in the game that swings.
type hair struct {
	world        *sprite.World
	head, scarf  *sprite.Hair
	style        int
	feet         *sprite.Collider // parts the grass
	grass, vines []*sprite.Hair
}

var (
	hairstyles = [...]struct {
		preset  sprite.Preset
		palette color.Palette
	}{
		{sprite.Ponytail, ramp(0x2a1b35, 0xc4532e, 0xf79a32, 0xffe08a)},
		{sprite.Long, ramp(0x2a1b35, 0xc98a4b, 0xf7cf6b, 0xfff6d6)},
		{sprite.Pigtails, ramp(0x2a1b35, 0xb8467f, 0xf27fae, 0xffd3e0)},
		{sprite.Braid, ramp(0x2a1b35, 0x6b3a35, 0xa8623f, 0xdba067)},
		{sprite.Bob, ramp(0x2a1b35, 0x3d3f8f, 0x5f74d1, 0xb5cdfa)},
		{sprite.Spiky, ramp(0x2a1b35, 0x2a8c8c, 0x4fd6b8, 0xd6fff0)},
	}
	flash = ramp(0x2a1b35, 0x8fd3ff, 0xfff6d6, 0xfff6d6) // in a dash
)

const footHeight = 6 // of the middle of the collider that parts the grass

func newHair(hero *hero) (*hair, error) {
	world, err := sprite.NewWorld()
	if err != nil {
		return nil, err
	}
	h := &hair{world: world, style: -1}
	var errs [5]error
	_, errs[0] = world.AddTiles(columns, rows, tile, solid)
	h.feet, errs[1] = world.AddCircle(hero.at.x, hero.at.y-footHeight, 3.5)
	h.scarf, errs[2] = world.Add(sprite.Scarf, &sprite.Options{Size: 10, Length: 0.75, Anchors: anchors(neck), Palette: ramp(0x2a1b35, 0xa82a4c, 0xe8485a)})
	errs[3], errs[4] = h.restyle(hero), world.SetWind(sprite.Wind{X: -14, Gusts: 1})
	err = errors.Join(errs[:]...)

	plant := func(preset sprite.Preset, at point, options *sprite.Options) *sprite.Hair {
		added, failed := world.Add(preset, options)
		err = errors.Join(err, failed, added.Place(at.x, at.y, sprite.Right))
		return added
	}
	for i, at := range find('w') {
		h.grass = append(h.grass, plant(sprite.Grass, point{at.x + float64(i*5%7-3), at.y + tile/2}, &sprite.Options{
			Size: float64(8 + i*3%5), Palette: color.Palette{colors['G'], colors['G'], colors['G'], colors['g'], colors['h'], colors['h']},
		}))
	}
	for i, at := range find('|') {
		h.vines = append(h.vines, plant(sprite.Rope, point{at.x + 0.5, at.y - tile/2}, &sprite.Options{
			Size: 6, Length: 1.3 + 0.3*float64(i%3), Thickness: 2, NoOutline: true, Palette: color.Palette{colors['G'], colors['g']},
		}))
	}
	return h, err
}

// restyle gives the hero the next kind of hair.
func (h *hair) restyle(hero *hero) (err error) {
	if h.head != nil {
		err = h.head.Remove()
	}
	h.style = (h.style + 1) % len(hairstyles)
	head, failed := h.world.Add(hairstyles[h.style].preset, &sprite.Options{Length: 0.85, Anchors: anchors(headCentre)})
	h.head = head
	return errors.Join(err, failed, h.follow(hero))
}

// follow puts the hair and the scarf on the hero, with the matrix and the frame that the hero is drawn with.
func (h *hair) follow(hero *hero) error {
	palette := hairstyles[h.style].palette
	if hero.dashing > 0 {
		palette = flash
	}
	return errors.Join(
		h.head.SetFrame(hero.pose), h.head.SetGeoM(hero.geoM()), h.head.SetPalette(palette),
		h.scarf.SetFrame(hero.pose), h.scarf.SetGeoM(hero.geoM()),
		h.feet.Move(hero.at.x, hero.at.y-footHeight),
	)
}

func (h *hair) reset(hero *hero) error {
	return errors.Join(h.follow(hero), h.head.Reset(), h.scarf.Reset())
}

func (h *hair) update(hero *hero, camera ebiten.GeoM) error {
	return errors.Join(h.follow(hero), h.world.SetCamera(camera), h.world.Update(tick))
}

// drawHero draws the hero's sprite between the layers of what it wears.
func (h *hair) drawHero(screen *ebiten.Image, drawSprite func()) {
	h.scarf.DrawBehind(screen)
	h.head.DrawBehind(screen)
	drawSprite()
	h.scarf.DrawFront(screen)
	h.head.DrawFront(screen)
}

func (h *hair) drawSceneryBehind(screen *ebiten.Image) {
	for _, vine := range h.vines {
		vine.Draw(screen)
	}
	for _, tuft := range h.grass {
		tuft.DrawBehind(screen)
	}
}

func (h *hair) drawSceneryInFront(screen *ebiten.Image) {
	for _, tuft := range h.grass {
		tuft.DrawFront(screen)
	}
}
