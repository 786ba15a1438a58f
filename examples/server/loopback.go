package main

import (
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/gormown/gormown/httpauth"
)

// loopbackAddr returns the address to listen on. It looks no name up, so a
// resolver cannot lead the server elsewhere.
func loopbackAddr(addr string) (string, error) {
	host, port, err := net.SplitHostPort(addr)
	switch {
	case err != nil:
		return "", fmt.Errorf("-addr takes a loopback host and a port, such as 127.0.0.1:8080: %w", err)
	case !isLoopback(host):
		return "", fmt.Errorf("refusing to listen on %q: anyone who reaches this demo can be its admin, so it serves loopback only; use 127.0.0.1, [::1] or localhost", addr)
	case strings.EqualFold(host, "localhost"):
		host = "127.0.0.1"
	}
	return net.JoinHostPort(host, port), nil
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return err == nil && ip.IsLoopback() || strings.EqualFold(host, "localhost")
}

// loopbackOnly keeps out a web page whose own name has been pointed at 127.0.0.1 (DNS rebinding).
func loopbackOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !isLoopback((&url.URL{Host: r.Host}).Hostname()) {
			httpauth.WriteError(w, r, reject(http.StatusForbidden, "The Host header must be localhost or a loopback address."))
			return
		}
		next.ServeHTTP(w, r)
	})
}
