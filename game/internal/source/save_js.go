package source

import (
	"path/filepath"
	"syscall/js"
)

// downloaded is where the page remembers the names that it has used.
const downloaded = "tousle-saved:"

func taken(path string) bool { return js.Global().Get(downloaded + path).Truthy() }

// deliver hands the files to the browser as downloads.
func deliver(files []file) error {
	page := js.Global()
	for _, f := range files {
		content := page.Get("Uint8Array").New(len(f.content))
		js.CopyBytesToJS(content, f.content)
		link := page.Get("document").Call("createElement", "a")
		link.Set("href", page.Get("URL").Call("createObjectURL", page.Get("Blob").New(page.Get("Array").Call("of", content))))
		link.Set("download", filepath.Base(f.path))
		link.Call("click")
		page.Set(downloaded+f.path, true)
	}
	return nil
}
