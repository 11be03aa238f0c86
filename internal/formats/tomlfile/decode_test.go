package tomlfile

import "testing"

func TestANameIsAPathOnlyIfItEndsInTOML(t *testing.T) {
	var got struct {
		A, B string `kind:"name"`
	}
	codec := Codec{Path: func(p string) string { return "dir/" + p }}
	table, err := Parse([]byte("a = 'Long'\nb = 'Mine.TOML'"))
	if err == nil {
		err = codec.Decode(table, &got)
	}
	if err != nil || got.A != "long" || got.B != "dir/Mine.TOML" {
		t.Errorf("%+v, %v", got, err)
	}
	if text, err := codec.Encode(got, nil); err != nil || text != "a = \"long\"\nb = \"dir/dir/Mine.TOML\"\n" {
		t.Errorf("%q, %v", text, err)
	}
}
