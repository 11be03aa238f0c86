package play

import (
	"image"
	"time"

	"github.com/tousle/tousle/engine/vec"
	"github.com/tousle/tousle/game/internal/camera"
	"github.com/tousle/tousle/game/internal/views"
	"github.com/tousle/tousle/internal/app/figure"
	"github.com/tousle/tousle/internal/compute/f32"
	"github.com/tousle/tousle/systems/render"
)

const (
	// hairShare is the share of real time that hair may have, after which it is simulated in less detail.
	hairShare = 0.45
	// While the CPU draws too, the figure's hair is simulated as if a metre of it were at most this many pixels.
	perMetreOnCPU = 340
	// driverCores is the number of cores left during the steps to a driver with no GPU, which shows the last frame then.
	driverCores = 2
	// focusMargin is the gap between the hair and the edge of what is drawn sharply, in rows of a picture of 720.
	focusMargin = 26
	// A figure gets its finer meshes when a metre of it is more than this many pixels.
	finePixels, mediumPixels = 400, 190
)

// configure keeps the world's settings in line with the game's, on a window of a size in pixels.
func (s *Session) configure(width, height int) error {
	view, zoom := s.Camera.View(width, height), float32(1)
	switch {
	case s.View != views.Hair: // a debugging view shows the guides, so it needs more of them
		zoom = 2
	case s.Quality.Tier().OnCPU():
		project := view.Projector()
		head, radius := s.Player.Focus()
		// A larger coat gets more guides, but not in proportion.
		most := perMetreOnCPU * f32.Sqrt(0.16/radius)
		zoom = min(most/project.PixelsPerMetre(head.Sub(view.Position).Len()), 1)
	}
	if err := s.World.SetViewer(view.Camera, max(int(zoom*float32(width)), 1), max(int(zoom*float32(height)), 1)); err != nil {
		return err
	}
	was := s.World.Options()
	o := was
	o.Interpolate = s.Slow || s.Paused
	o.Budget = time.Duration(hairShare * float64(time.Second) / o.Rate)
	if s.Quality.Setting() != "auto" || o.Interpolate {
		o.Budget = 0
	}
	if o != was {
		if err := s.World.SetOptions(o); err != nil {
			return err
		}
	}
	if s.Quality.LacksGPU() {
		s.setWorkers(max(o.Workers-driverCores, 1))
	}
	return nil
}

func (s *Session) setWorkers(count int) {
	if workers := s.World.Engine().Workers(); workers.Count() != count {
		workers.SetCount(count)
	}
}

// Screen returns the camera on the window, as of the last Update.
func (s *Session) Screen() camera.View { return s.screen }

// Render returns the picture for a window of a size in pixels. At a low quality it is smaller than the window.
func (s *Session) Render(width, height int) (*render.Frame, error) {
	s.setWorkers(s.World.Options().Workers)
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
		if pixels := project.PixelsPerMetre(distance); pixels > finePixels {
			detail = figure.Fine
		} else if pixels > mediumPixels {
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

// Focus returns the part of a picture of a size that is worth every pixel: the heads and hair of the line-up.
// It is empty if all of the picture is to be drawn alike.
func (s *Session) Focus(width, height int) image.Rectangle {
	if !s.Quality.Tier().Focused {
		return image.Rectangle{}
	}
	view := s.Camera.View(width, height)
	project := view.Projector()
	x0, y0, x1, y1 := width/2, height/2, width/2, height/2
	add := func(point vec.Vec3, radius float32) {
		if at, depth := project.Pixel(point); depth > view.Near {
			x, y, reach := int(at[0]), int(at[1]), int(radius*project.PixelsPerMetre(depth))+1
			x0, y0, x1, y1 = min(x0, x-reach), min(y0, y-reach), max(x1, x+reach), max(y1, y+reach)
		}
	}
	for _, a := range s.actors[:1+len(s.lineUp.twins)] {
		head, _ := a.Focus()
		add(head.Sub(vec.Vec3{0, 0.05, 0}), 0.11) // the face
		for _, hair := range a.Hair {
			s.points, _ = hair.AppendPoints(s.points[:0]) // none, if a mod has removed it
			for _, point := range s.points {
				add(point, 0)
			}
		}
	}
	return image.Rect(x0, y0, x1+1, y1+1).Inset(-focusMargin * height / 720)
}
