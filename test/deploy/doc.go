// Package deploy tests the Helm chart, the Dockerfile and docker-compose.yml.
//
// It is a module of its own, to keep the Kubernetes and Compose libraries out of
// the product. It needs helm, promtool, redis-server and `scripts/stack install`;
// `bash .ci/run deploy` installs them and runs it.
package deploy
