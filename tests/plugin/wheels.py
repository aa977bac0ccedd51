"""A folder of small synthetic wheels that stands in for the package server."""

import os
import zipfile


def write_wheel(folder, name, version, requires=(), code=""):
    info = f"{name}-{version}.dist-info"
    files = {
        f"{name}/__init__.py": f"__version__ = {version!r}\n{code}",
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        + "".join(f"Requires-Dist: {each}\n" for each in requires),
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    files[f"{info}/RECORD"] = "".join(f"{path},,\n" for path in (*files, f"{info}/RECORD"))
    path = folder / f"{name}-{version}-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for member, text in files.items():
            wheel.writestr(member, text)
    return path


def already_installed(folder, name, version):
    """As if it came with QGIS, once `folder` is on the path."""
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(write_wheel(folder, name, version)) as wheel:
        wheel.extractall(folder)


def only_from(folder):
    """The environment in which pip knows no other source."""
    return {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(folder)}
