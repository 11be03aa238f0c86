package fluid

import "testing"

func TestContinuum(t *testing.T) {
	for _, e := range Experiments("../../../../scenes") {
		t.Run(e.Fact, func(t *testing.T) {
			t.Parallel()
			for _, r := range e.Run() {
				if t.Logf("%s: %.4g %s", r.Name, r.Measured, r.Unit); !r.OK() {
					t.Errorf("want %.4g ± %.3g", r.Expected, r.Tolerance)
				}
			}
		})
	}
}
