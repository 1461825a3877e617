// Rhoscope is a credit-correlation calculator in one offline HTML file. This
// command builds that file, and serves it on loopback or writes it to a folder.
package main

import (
	"flag"
	"fmt"
	"maps"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rhoscope/rhoscope/build"
)

const pageName, fallbackName = "rhoscope.html", "rhoscope-fallback.html"

func main() {
	out := flag.String("out", "", "write "+pageName+" to this `folder`, and do not serve it")
	port := flag.Int("port", 8080, "the loopback `port` to serve on; if it is taken, a free one is used")
	fallback := flag.Bool("fallback", false, "also make "+fallbackName+", which runs where WebAssembly is switched off; needs npm")
	flag.Parse()
	if err := run(*out, *port, *fallback); err != nil {
		fmt.Fprintln(os.Stderr, "rhoscope:", err)
		os.Exit(1)
	}
}

func run(out string, port int, fallback bool) (err error) {
	files := map[string][]byte{}
	if fallback {
		files[pageName], files[fallbackName], err = build.Pages()
	} else {
		files[pageName], err = build.Page()
	}
	switch {
	case err != nil:
		return err
	case out != "":
		return write(out, files)
	}
	return serve(port, files)
}

func write(folder string, files map[string][]byte) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, files[name], 0o644); err != nil {
			return err
		}
		fmt.Printf("Wrote %s (%.2f MB)\n", path, float64(len(files[name]))/1e6)
	}
	return nil
}

func serve(port int, files map[string][]byte) error {
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		if listener, err = net.Listen("tcp", "127.0.0.1:0"); err != nil {
			return err
		}
	}
	fmt.Printf("Rhoscope is at http://%s/ (Ctrl+C stops it)\n", listener.Addr())
	if files[fallbackName] != nil {
		fmt.Printf("The fallback file is at http://%s/%s\n", listener.Addr(), fallbackName)
	}
	routes := http.NewServeMux()
	files["{$}"] = files[pageName]
	for name, page := range files {
		routes.HandleFunc("GET /"+name, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			w.Header().Set("Cache-Control", "no-store")
			w.Write(page)
		})
	}
	return (&http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second}).Serve(listener)
}
