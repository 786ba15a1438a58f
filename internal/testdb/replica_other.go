//go:build !unix

package testdb

func (*server) startReplica() (*server, error) { return startServer() }
