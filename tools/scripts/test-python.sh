#!/usr/bin/env bash
# Usage: test-python.sh PYTHON wheel|git
# Installs the package into a fresh environment, from a wheel of the working tree or from the
# git URL of the last commit, and runs its tests and the manual's Python examples there.
# With the wheel it also runs the notebook.
# PYTHON must have the libraries already, as nothing is downloaded.
set -euo pipefail
python=$1 source=$2
go=${GO:-go}
repository=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH VERTEXNOM_RUNEXP

"$python" -m venv --system-site-packages --without-pip environment
export PATH=$work/environment/bin:$PATH
package=git+file://$repository
if [[ $source == wheel ]]; then
	package=$repository/$(make -s -C "$repository" wheel PYTHON="$python" PLATFORMS="$("$go" env GOHOSTOS)/$("$go" env GOHOSTARCH)")
fi
python -m pip install --quiet --no-index --disable-pip-version-check "$package"
[[ $(command -v runexp) == "$work"/* ]] || { echo "FAIL: the package did not put runexp on the path"; exit 1; }

python -B -m pytest --quiet -p no:cacheprovider "$repository/bindings/python/tests"
"$go" test -C "$repository" -count 1 -short -run 'TestCommands/(README|your-graph|python-and-r)' ./tools/manual
if [[ $source == wheel ]]; then
	export PYDEVD_DISABLE_FILE_VALIDATION=1 # silences the kernel's debugger
	python -m ipykernel install --sys-prefix >/dev/null
	python -c 'import sys, nbclient, nbformat; nbclient.execute(nbformat.read(sys.argv[1], 4))' "$repository/examples/rounds.ipynb"
	echo "ok: the notebook runs"
fi
