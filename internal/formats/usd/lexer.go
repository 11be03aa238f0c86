package usd

import (
	"bytes"
	"fmt"
)

// lexer splits text into words, strings, paths and single marks.
type lexer struct {
	text  []byte
	token []byte // empty at the end
	start int    // the offset of token
	err   error
}

// syntaxError counts its line only if it is shown, since a reader may pass over many in a long file.
type syntaxError struct {
	before  []byte
	message string
}

func (e syntaxError) Error() string {
	return fmt.Sprintf("line %d: %s", 1+bytes.Count(e.before, []byte("\n")), e.message)
}

// fail keeps the first error and ends the input.
func (l *lexer) fail(format string, args ...any) {
	if l.err == nil {
		l.err = &syntaxError{l.text[:l.start], fmt.Sprintf(format, args...)}
	}
	l.start, l.token = len(l.text), nil
}

func (l *lexer) unexpected(want string) {
	if len(l.token) == 0 {
		l.fail("cut off: the file ends where %s should follow", want)
	} else {
		l.fail("found %.40q where %s should be", l.token, want)
	}
}

func (l *lexer) is(token string) bool { return string(l.token) == token }

// accept steps over the token if it is the given one.
func (l *lexer) accept(token string) bool {
	if !l.is(token) {
		return false
	}
	l.next()
	return true
}

func (l *lexer) expect(token string) {
	if !l.accept(token) {
		l.unexpected(token)
	}
}

func (l *lexer) isString() bool { return len(l.token) > 0 && (l.token[0] == '"' || l.token[0] == '\'') }

func (l *lexer) isPath() bool { return len(l.token) > 0 && l.token[0] == '<' }

func (l *lexer) isWord() bool { return len(l.token) > 0 && inWord(l.token[0]) }

// take returns the token and steps over it.
func (l *lexer) take() string {
	token := string(l.token)
	l.next()
	return token
}

func inWord(b byte) bool {
	return b >= '0' && b <= '9' || b == '.' || b == '-' || b|0x20 >= 'a' && b|0x20 <= 'z' || b == '_' || b == '+' || b == '!' || b >= 0x80
}

func (l *lexer) next() {
	l.start += len(l.token)
	l.skipBlanks()
	rest, n := l.text[l.start:], 1
	switch {
	case len(rest) == 0:
		n = 0
	case inWord(rest[0]):
		// A colon joins the parts of a name, but ends the time of a sample.
		name := rest[0] > '9'
		for n < len(rest) && (inWord(rest[n]) || name && rest[n] == ':') {
			n++
		}
	case rest[0] == '"' || rest[0] == '\'' || rest[0] == '@':
		mark := rest[:1]
		if len(rest) >= 3 && rest[1] == rest[0] && rest[2] == rest[0] {
			mark = rest[:3]
		}
		n = closing(rest, len(mark), mark, rest[0] != '@' || len(mark) == 3)
	case rest[0] == '<':
		n = closing(rest, 1, []byte(">"), false)
	}
	if n < 0 {
		l.fail("cut off: a string or a path is not closed")
		return
	}
	l.token = rest[:n]
}

// closing returns the offset after the first mark in text from an offset on, or -1.
func closing(text []byte, from int, mark []byte, escapes bool) int {
	for i := from; i < len(text); i++ {
		if escapes && text[i] == '\\' {
			i++
		} else if bytes.HasPrefix(text[i:], mark) {
			return i + len(mark)
		}
	}
	return -1
}

func (l *lexer) skipBlanks() {
	for l.start < len(l.text) {
		rest, end := l.text[l.start:], ""
		switch {
		case rest[0] <= ' ':
			l.start++
			continue
		case rest[0] == '#' || rest[0] == '/' && bytes.HasPrefix(rest, []byte("//")):
			end = "\n"
		case rest[0] == '/' && bytes.HasPrefix(rest, []byte("/*")):
			end = "*/"
		default:
			return
		}
		_, after, _ := bytes.Cut(rest, []byte(end))
		l.start = len(l.text) - len(after)
	}
}

// skipValue steps over a value, with all that its brackets hold, and returns the offset of its end.
func (l *lexer) skipValue() (end int) {
	var open []byte
	for {
		if len(l.token) == 0 {
			l.unexpected("the rest of a value")
			return 0
		}
		switch mark := l.token[0]; mark {
		case '(':
			open = append(open, ')')
		case '[', '{':
			open = append(open, mark+2)
		case ')', ']', '}':
			if len(open) == 0 || open[len(open)-1] != mark {
				l.unexpected("a value")
				return 0
			}
			open = open[:len(open)-1]
		}
		asset := l.token[0] == '@'
		end = l.start + len(l.token)
		if l.next(); len(open) == 0 && (!asset || !l.isPath()) {
			return end
		}
	}
}
