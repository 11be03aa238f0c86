package lanes

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tousle/tousle/internal/compute/simd"
)

func TestAnAccessThatDoesNotNameItsFieldsStopsTheGenerator(t *testing.T) {
	type args struct {
		Target [3]simd.Wide
		Mass   simd.Wide
		Pair   struct{ Spring, Push simd.Wide }
	}
	for want, source := range map[string]func(Ref){
		"has 3 numbers, not 4": func(r Ref) { r.Set("Target", make(List, 4)) },
		"has 3 numbers, not 1": func(r Ref) { r.F("Target") },
		"has 1 numbers, not 3": func(r Ref) { r.SetFields(Fields{"Target": Vec{}, "Mass": Vec{}}) },
		"has several fields":   func(r Ref) { r.Set("Pair", make(List, 2)) },
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %q, want %q", got, want)
				}
			}()
			Define[args]("Wrong", "", func(_ *Kernel, r Ref) { source(r) }).record(traits{width: simd.Lanes})
		}()
	}
}
