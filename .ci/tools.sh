# What the checks need, at pinned versions, cached outside the checkout. Sourced by .ci/run.

linter_version=v2.15.0
helm_version=v4.3.2

cache=${XDG_CACHE_HOME:-$HOME/.cache}/evenkeel
mapfile -t requirements < <(git ls-files '.ci/requirements.txt' 'examples/*requirements.txt' 'test/*requirements.txt')
venv=$cache/python-$({ python3 --version && cat "${requirements[@]}"; } | cksum | cut -d' ' -f1)
PATH=$cache/golangci-lint-$linter_version:$cache/helm-$helm_version:$venv/bin:$PATH

have() { command -v "$1" >/dev/null; }

as_root() {
	if ((EUID == 0)); then "$@"; else sudo -n "$@"; fi
}

# Debian's packages come at the version that the distribution ships.
install_packages() {
	local missing=() pair
	for pair in chromium:chromium kcat:kcat redis-server:redis-server promtool:prometheus \
		openssl:openssl javac:default-jdk-headless mvn:maven gcc:build-essential ps:procps; do
		have "${pair%:*}" || missing+=("${pair#*:}")
	done
	((${#missing[@]})) || return 0
	if ! have apt-get || ! as_root true; then
		echo "install these first: ${missing[*]}"
		return 1
	fi
	# The tests start their own servers; the packages must not start theirs.
	if [[ ! -e /usr/sbin/policy-rc.d ]]; then
		trap 'as_root rm -f /usr/sbin/policy-rc.d' EXIT
		printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin /usr/sbin/policy-rc.d
	fi
	as_root apt-get update -qq
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
		-o DPkg::Lock::Timeout=300 "${missing[@]}"
}

install_servers() {
	(install_packages)
	scripts/stack install
}

install_python() {
	[[ -f $venv/complete ]] && return
	python3 -m venv --clear "$venv"
	"$venv/bin/pip" install --quiet --disable-pip-version-check "${requirements[@]/#/--requirement=}"
	touch "$venv/complete"
}

# go_tool NAME PACKAGE VERSION FLAGS compiles the tool with FLAGS, but not the
# standard library, which the tests have compiled already.
go_tool() {
	[[ -x $cache/$1-$3/$1 ]] ||
		GOBIN=$cache/$1-$3 go install -gcflags="all=$4 -dwarf=false" -gcflags=std= -ldflags='-s -w' "$2@$3"
}

install_linter() { go_tool golangci-lint github.com/golangci/golangci-lint/v2/cmd/golangci-lint $linter_version -l; }

install_helm() { go_tool helm helm.sh/helm/v4/cmd/helm $helm_version '-N -l'; }
