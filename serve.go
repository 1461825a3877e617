// Rhoscope is a credit-correlation calculator in one offline HTML file. This
// command builds that file, and serves it on loopback or writes it to a folder.
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/rhoscope/rhoscope/build"
)

func main() {
	out := flag.String("out", "", "write rhoscope.html to this `folder`, and do not serve it")
	port := flag.Int("port", 8080, "the loopback `port` to serve on; if it is taken, a free one is used")
	flag.Parse()
	if err := run(*out, *port); err != nil {
		fmt.Fprintln(os.Stderr, "rhoscope:", err)
		os.Exit(1)
	}
}

func run(out string, port int) error {
	page, err := build.Page()
	if err != nil {
		return err
	}
	if out != "" {
		path := filepath.Join(out, "rhoscope.html")
		if err := os.MkdirAll(out, 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, page, 0o644); err != nil {
			return err
		}
		fmt.Printf("Wrote %s (%.2f MB)\n", path, float64(len(page))/1e6)
		return nil
	}
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		if listener, err = net.Listen("tcp", "127.0.0.1:0"); err != nil {
			return err
		}
	}
	fmt.Printf("Rhoscope is at http://%s/ (Ctrl+C stops it)\n", listener.Addr())
	routes := http.NewServeMux()
	for _, path := range []string{"/{$}", "/rhoscope.html"} {
		routes.HandleFunc("GET "+path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			w.Header().Set("Cache-Control", "no-store")
			w.Write(page)
		})
	}
	return (&http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second}).Serve(listener)
}
