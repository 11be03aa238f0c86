package assets

import "github.com/tousle/tousle/internal/compute/f32"

var abs = f32.Abs
