// Package producers sends events to `scheduler dev` through the CloudEvents SDKs for Go and Python.
// It is a module of its own, so that the product does not depend on them. python3 must have requirements.txt installed.
package producers
