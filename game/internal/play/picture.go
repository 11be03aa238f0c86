package play

import (
	"time"

	"github.com/tousle/tousle/game/internal/camera"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/internal/figure"
	"github.com/tousle/tousle/systems/render"
)

// configure keeps the world's settings in line with the game's.
func (s *Session) configure() error {
	was := s.World.Options()
	o := was
	o.Interpolate = s.Slow || s.Paused
	// Hair may have this share of real time, after which it is simulated in less detail.
	o.Budget = time.Duration(0.45 * float64(time.Second) / o.Rate)
	if s.Quality.Setting() != "auto" || o.Interpolate {
		o.Budget = 0
	}
	if o == was {
		return nil
	}
	return s.World.SetOptions(o)
}

// Screen returns the camera on the window, as of the last Update.
func (s *Session) Screen() camera.View { return s.screen }

// Render returns the picture for a window of a size in pixels. At a low quality it is smaller than the window.
func (s *Session) Render(width, height int) (*render.Frame, error) {
	// The simulation's detail follows the window, not the picture, and is higher while it is being looked into.
	zoom := 1
	if s.View != views.Hair {
		zoom = 2
	}
	if err := s.World.SetViewer(s.Camera.View(width, height).Camera, zoom*width, zoom*height); err != nil {
		return nil, err
	}
	tier := s.Quality.Tier()
	width, height = tier.Size(width, height)
	view := s.Camera.View(width, height)
	project := view.Projector()
	s.gather()
	for _, a := range s.actors {
		head, _ := a.Focus()
		distance := head.Sub(view.Position).Len()
		_, ahead := project.Pixel(head)
		detail := figure.Coarse
		if pixels := project.PixelsPerMetre(distance); pixels > 520 {
			detail = figure.Fine
		} else if pixels > 190 {
			detail = figure.Medium
		}
		a.Show(detail, ahead < -1.5)
	}
	s.garden.show()

	r := s.World.Renderer()
	r.Quality = tier.Render
	s.Tools.Draw(r)
	inspected := s.hair[:len(s.Player.Hair)*(1+len(s.lineUp.twins))]
	if s.View == views.Guides {
		inspected = s.hair
	}
	if err := s.Painter.Draw(s.View, inspected, height); err != nil {
		return nil, err
	}
	return s.World.Render(view.Camera, width, height)
}
