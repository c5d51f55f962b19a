// Package cgo registers the routines of package symbolops for the C back end. It is empty
// unless the build has cgo and the tag ldpc_c.
package cgo
