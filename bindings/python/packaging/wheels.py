"""Builds wheels with the binary inside: for pip as a PEP 517 backend, and for ``make wheel``.

It needs only Go and the standard library, so pip has no build tools to download.

Usage: [VERSION=v1.2.3] wheels.py OS/ARCH...
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SOURCE = ROOT / "bindings" / "python"

# A static binary runs with any C library. Go 1.26 needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

METADATA = """\
Metadata-Version: 2.2
Name: vertexnom
Version: {version}
Summary: Rank a graph's vertices from a few seeds
Author: The vertexnom authors
License: MIT
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-Dist: numpy>=1.24
Requires-Dist: pandas>=1.5
"""


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Build the wheel for this machine, and return its name."""
    host = "/".join(_go("env", "GOHOSTOS", "GOHOSTARCH").split())
    # The wheel stays on this machine, so it needs no tag of ours for an unusual one.
    return _build(Path(wheel_directory), host, TAGS.get(host, "any"))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Archive the last commit, and return the archive's name."""
    version = _version(_release())
    stem = f"vertexnom-{version}"
    path = Path(sdist_directory, f"{stem}.tar.gz").resolve()
    info = f"--add-virtual-file={stem}/PKG-INFO:{METADATA.format(version=version)}"
    command = ["git", "archive", f"--prefix={stem}/", info, f"--output={path}", "HEAD"]
    subprocess.run(command, cwd=ROOT, check=True)
    return path.name


def _go(*arguments: str, **environment: str) -> str:
    go = shutil.which(os.environ.get("GO", "go"))
    if go is None:
        sys.exit("building vertexnom needs Go on the PATH; install Go, or install a wheel")
    return subprocess.check_output(
        [go, *arguments], cwd=ROOT, env=os.environ | environment, text=True
    )


def _release() -> str:
    """Return the name of this build, as ``make dist`` finds it."""
    if chosen := os.environ.get("VERSION"):
        return chosen
    if (ROOT / "PKG-INFO").exists():
        return (ROOT / "PKG-INFO").read_text().split("\nVersion: ")[1].split()[0]
    try:
        describe = ["git", "describe", "--tags", "--always", "--dirty"]
        return subprocess.check_output(describe, cwd=ROOT, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return "devel"


def _version(release: str) -> str:
    """Spell a release as PEP 440 wants.

    v1.2.3-rc1 is 1.2.3rc1, which precedes 1.2.3. v1.2.3-4-gabc is 1.2.3+4.gabc, and abc is 0+abc.
    """
    release = release.lower()
    found = re.match(r"v?(\d+(?:\.\d+)+|0(?=\+))(?:[-.]?(alpha|beta|rc|a|b)\.?(\d*)\b)?", release)
    public = found[1] if found else "0"
    if found and found[2]:
        public += {"alpha": "a", "beta": "b"}.get(found[2], found[2]) + (found[3] or "0")
    local = ".".join(re.findall(r"[a-z0-9]+", release[found.end() if found else 0 :]))
    return public + (f"+{local}" if local else "")


def _compile(platform: str, release: str) -> tuple[str, bytes]:
    system, architecture = platform.split("/")
    stamp = f"{_go('list', '-m').strip()}/internal/host/version.stamped={release}"
    with tempfile.TemporaryDirectory() as folder:
        flags = ["-trimpath", "-ldflags", f"-s -w -X {stamp}", "-o", folder]
        _go("build", *flags, "./cmd/runexp", CGO_ENABLED="0", GOOS=system, GOARCH=architecture)
        (binary,) = Path(folder).iterdir()
        return binary.name, binary.read_bytes()


def _build(folder: Path, platform: str, tag: str) -> str:
    release = _release()
    version = _version(release)
    stem = f"vertexnom-{version}"
    name, binary = _compile(platform, release)
    script, info = f"{stem}.data/scripts/{name}", f"{stem}.dist-info"
    sources = [*sorted(SOURCE.glob("vertexnom/*.py")), SOURCE / "vertexnom" / "py.typed"]
    files = {path.relative_to(SOURCE).as_posix(): path.read_bytes() for path in sources}
    files[script] = binary
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: vertexnom\nRoot-Is-Purelib: false\n"
        + "".join(f"Tag: py3-none-{one}\n" for one in tag.split("."))
    ).encode()
    record = "".join(f"{path},sha256={_digest(data)},{len(data)}\n" for path, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = folder / f"{stem}-py3-none-{tag}.whl"
    folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(wheel, "w") as archive:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.create_system = 3  # Unix, so that the permissions count
            entry.external_attr = (0o100755 if path == script else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel.name


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(TAGS):
        sys.exit(f"there is no wheel for {', '.join(unknown)}; choose from {', '.join(TAGS)}")
    for wanted in sys.argv[1:] or TAGS:
        print("dist/" + _build(ROOT / "dist", wanted, TAGS[wanted]))
