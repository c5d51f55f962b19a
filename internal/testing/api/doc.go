// Package api holds the tests that cover all public packages at once.
package api
