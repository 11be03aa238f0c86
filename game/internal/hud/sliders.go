package hud

import (
	"fmt"

	"github.com/tousle/tousle"
	"github.com/tousle/tousle/components"
	"github.com/tousle/tousle/game/internal/input"
	"github.com/tousle/tousle/game/internal/tint"
	"github.com/tousle/tousle/game/internal/ui"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/compute/f32"
)

// span maps a slider's place from 0 to 1 to a value: evenly, or if geometric is set, by equal ratios.
type span struct {
	lo, hi    float32
	geometric bool
}

func (s span) value(place float32) float32 {
	if s.geometric {
		return s.lo * f32.Pow(s.hi/s.lo, place)
	}
	return s.lo*(1-place) + s.hi*place
}

func (s span) place(value float32) float32 {
	if s.geometric {
		return f32.Log(max(value, s.lo)/s.lo) / f32.Log(s.hi/s.lo)
	}
	return (value - s.lo) / (s.hi - s.lo)
}

// slide draws a slider in the panel, and returns its value and whether the player changed it.
func (h *HUD) slide(label, shown string, s span, value float32, track []ui.Color) (float32, bool) {
	r, ok := h.panel.row(37)
	if !ok {
		return value, false
	}
	place, moved := h.Slider(label, shown, r.Inset(0, 1), s.place(value), track)
	return s.value(place), moved
}

// setting draws a slider for a field of the hair's settings.
func (h *HUD) setting(label, format string, s span, field func(*tousle.HairOptions) *float32, track []ui.Color) {
	settings := h.session.Settings()
	if value, moved := h.slide(label, fmt.Sprintf(format, *field(&settings)), s, *field(&settings), track); moved {
		h.session.Adjust(func(o *tousle.HairOptions) { *field(o) = value })
	}
}

// swatches returns the colours that a look takes along a slider.
func swatches(look components.Look, set func(look *components.Look, place float32)) []ui.Color {
	colors := make([]ui.Color, 19)
	for i := range colors {
		set(&look, float32(i)/float32(len(colors)-1))
		c := tint.SRGB(look.Color())
		colors[i] = ui.Color{c[0], c[1], c[2], 1}
	}
	return colors
}

// drawWardrobe draws the buttons that choose what the player wears.
func (h *HUD) drawWardrobe() {
	s, title := h.session, "Style: "+h.session.Wearing()
	if s.Changing() {
		title += ", growing…"
	}
	h.heading(title, "T")
	if style, clicked := choose(h, 3, s.Styles(), s.Wearing()); clicked {
		s.Wear(style)
	}
	h.panel.row(6)
	if style, clicked := buttons(h, 3, s.Additions(), s.Has); clicked {
		s.Toggle(style)
	}
	if !s.OnFigure() {
		return
	}
	const hat = "hat"
	lit := func(name string) bool { return name == s.Build().String() || name == hat && s.HasHat() }
	switch name, clicked := buttons(h, 3, []string{figure.Slim.String(), figure.Broad.String(), hat}, lit); {
	case name == hat:
		s.Do(input.Hat)
	case clicked && !lit(name):
		s.Do(input.NextFigure)
	}
	h.panel.row(4)
}

func (h *HUD) drawHairTab() {
	type options = tousle.HairOptions
	s, unit := h.session, span{0, 1, false}
	h.drawWardrobe()
	for _, mod := range h.sliders {
		if value, moved := h.slide(mod.Name, fmt.Sprintf("%.3g", *mod.Value), span{mod.Min, mod.Max, false}, *mod.Value, nil); moved {
			*mod.Value = value
		}
	}
	h.setting("Stiffness", "%.2f×", span{0.05, 20, true}, func(o *options) *float32 { return &o.Stiffness }, nil)
	h.setting("Curl", "%.0f /m", span{0, 80, false}, func(o *options) *float32 { return &o.Curl }, nil)
	h.setting("Volume", "%.2f×", span{0.25, 4, true}, func(o *options) *float32 { return &o.Volume.Fullness }, nil)
	h.setting("Wetness", "%.2f", unit, func(o *options) *float32 { return &o.Wetness }, nil)
	if speed, moved := h.slide("Wind", fmt.Sprintf("%.1f m/s", s.Breeze), span{0, 15, false}, s.Breeze, nil); moved {
		s.Breeze = speed
	}

	look := s.Settings().Look
	h.setting("Colour", "%.2f", unit, func(o *options) *float32 { return &o.Look.Melanin },
		swatches(look, func(l *components.Look, place float32) { l.Melanin = place }))
	h.setting("Redness", "%.2f", unit, func(o *options) *float32 { return &o.Look.Redness },
		swatches(look, func(l *components.Look, place float32) { l.Redness = place }))
	dye, shown := tint.DyePlace(look.Dye), ""
	if dye == 0 {
		shown = "none"
	}
	track := swatches(look, func(l *components.Look, place float32) { recolour(l, place) })
	if place, moved := h.slide("Dye", shown, unit, dye, track); moved {
		s.Adjust(func(o *options) { recolour(&o.Look, place) })
	}

	h.panel.row(4)
	if name, clicked := choose(h, 2, []string{"Regrow", "Save"}, ""); clicked {
		s.Do(map[string]input.Action{"Regrow": input.Regrow, "Save": input.Save}[name])
	}
}

// recolour dyes hair, after bleaching it if it was undyed and too dark for a dye to show.
func recolour(look *components.Look, place float32) {
	dye := tint.Dye(place)
	if look.Dye.Len() == 0 && dye.Len() > 0 {
		look.Melanin = min(look.Melanin, 0.1)
	}
	look.Dye = dye
}
