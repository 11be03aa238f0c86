package textfile

import (
	"fmt"
	"testing"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for _, data := range []string{
		"é \n", "\ufeffé\u00a0\r\n\x1a", "\xe9 \r", "\xff\xfe\xe9\x00 \x00\n\x00", "\x00\xe9\x00 \x00\n",
		"\xff\xfe\x00\x00\xe9\x00\x00\x00 \x00\x00\x00\n\x00\x00\x00",
	} {
		if text, err := Decode([]byte(data)); err != nil || string(text) != "é \n" {
			t.Errorf("%q gives %q, %v", data, text, err)
		}
	}
	for _, data := range []string{"\xff\xfea\x00b", "abc\x00def"} {
		if _, err := Decode([]byte(data)); err == nil {
			t.Errorf("%q is taken for text", data)
		}
	}
}

func TestRecordsKnowTheLineThatTheyStartOn(t *testing.T) {
	got := ""
	for line, fields := range Records([]byte("# a \\\n\nv\t1.#INF \\\n 2# b\nl \\")) {
		got += fmt.Sprintf("%d%s", line, fields)
	}
	if want := "3[v 1.#INF 2]5[l]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNumbersAsOtherProgramsPrintThem(t *testing.T) {
	for text, want := range map[string]string{
		"+1E2": "100 <nil>", ".5": "0.5 <nil>", "\u22122": "-2 <nil>", "-nan": "NaN <nil>", "-1.#IND00": "NaN <nil>", "1e99": "+Inf <nil>",
		"-1,5": "0 -1,5 has a decimal comma: write -1.5", "x": `0 "x" is not a number`,
	} {
		if got := fmt.Sprint(Float([]byte(text))); got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}
