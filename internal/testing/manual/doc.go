// Package manual holds the tests that keep references to the documentation alive.
package manual
