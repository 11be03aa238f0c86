package styles

import "testing"

func BenchmarkGrow(b *testing.B) {
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Grow(name, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
