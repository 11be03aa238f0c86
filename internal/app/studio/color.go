package studio

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/internal/compute/f32"
)

// Color is a colour of hair. The zero Color leaves hair as it is.
type Color struct {
	name             string
	melanin, redness float32
	dye              vec.Vec3
}

func naturalColors() []Color {
	return []Color{
		{name: "white", melanin: 0.01},
		{name: "platinum", melanin: 0.12, redness: 0.1},
		{name: "blond", melanin: 0.27, redness: 0.35},
		{name: "ginger", melanin: 0.42, redness: 1},
		{name: "auburn", melanin: 0.58, redness: 0.9},
		{name: "brown", melanin: 0.62, redness: 0.3},
		{name: "black", melanin: 0.95, redness: 0.1},
	}
}

// Colors returns the names of the natural colours.
func Colors() []string {
	var names []string
	for _, c := range naturalColors() {
		names = append(names, c.name)
	}
	return names
}

// UnmarshalText reads one of [Colors], or a dye as six hexadecimal digits of sRGB, with or without a #.
func (c *Color) UnmarshalText(text []byte) error {
	name := strings.ToLower(strings.TrimSpace(string(text)))
	for _, natural := range naturalColors() {
		if natural.name == strings.Replace(name, "blonde", "blond", 1) {
			*c = natural
			return nil
		}
	}
	digits := strings.TrimPrefix(name, "#")
	rgb, err := strconv.ParseUint(digits, 16, 24)
	if err != nil || len(digits) != 6 {
		return fmt.Errorf("%.40q is no colour: give %s, or a dye such as 3aa0d8", text, strings.Join(Colors(), ", "))
	}
	*c = Color{name: name, melanin: 0.05}
	for k := range c.dye {
		const gamma, darkest = 2.2, 0.002 // a dye of zero would mean none
		c.dye[k] = max(f32.Pow(float32(uint8(rgb>>(16-8*k)))/255, gamma), darkest)
	}
	return nil
}

// apply colours hair, over any colours that its groom came with.
func (c Color) apply(_ *tousle.World, hair ...tousle.Hair) error {
	if c.name == "" {
		return nil
	}
	for _, h := range hair {
		options, err := h.Options()
		if err != nil {
			return err
		}
		options.Look.Melanin, options.Look.Redness, options.Look.Dye = c.melanin, c.redness, c.dye
		options.Look.Recolor = 1
		if err := h.SetOptions(options); err != nil {
			return err
		}
	}
	return nil
}
