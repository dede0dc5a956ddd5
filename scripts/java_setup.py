"""Fetches what the Java checks need: the JDK's sources and javac."""

import os
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

SOURCE_PACKAGE = "openjdk-17-source"
JDK_PACKAGE = "openjdk-17-jdk-headless"


def jdk_sources(corpora: Path) -> Path:
    """Returns the folder with a subfolder for each module, downloading it if it is missing."""
    folder = corpora / "jdk"
    if folder.is_dir():
        return folder
    with tempfile.TemporaryDirectory(dir=corpora) as name:
        scratch = Path(name)
        if subprocess.run(["apt-get", "download", SOURCE_PACKAGE], cwd=scratch).returncode != 0:
            # The package lists may be missing or stale.
            _apt_as_root("update")
            subprocess.run(["apt-get", "download", SOURCE_PACKAGE], cwd=scratch, check=True)
        [package] = scratch.glob("*.deb")
        subprocess.run(["dpkg-deb", "--extract", package, scratch / "package"], check=True)
        [archive] = (path for path in scratch.rglob("src.zip") if not path.is_symlink())
        with zipfile.ZipFile(archive) as sources:
            sources.extractall(scratch / "jdk")
        # An interrupted download leaves no folder that looks complete.
        (scratch / "jdk").rename(folder)
    return folder


def java_launcher() -> Path:
    """Returns the `java` of a JDK, by preference version 17. Installs one if there is none."""
    if _javac() is None:
        _apt_as_root("update")
        _apt_as_root("install", "--yes", "--no-install-recommends", JDK_PACKAGE)
    javac = _javac()
    if javac is None:
        raise FileNotFoundError(f"{JDK_PACKAGE} is installed, but javac is not on the path")
    return javac.with_name("java")


def _javac() -> Path | None:
    found = [*sorted(Path("/usr/lib/jvm").glob("java-17-*/bin/javac")), shutil.which("javac")]
    return Path(found[0]).resolve() if found[0] else None


def _apt_as_root(*arguments: str) -> None:
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    subprocess.run([*sudo, "apt-get", *arguments], check=True)
