"""The packages and the C extensions; the rest is in pyproject.toml."""

from setuptools import find_packages, setup

# The folders are named here, and not found through src/, whose links a Windows checkout may lack.
FOLDERS = ("builder", "formats", "runtime", "tools")
found = find_packages(include=[*FOLDERS, *(f"{folder}.*" for folder in FOLDERS)])

setup(
    packages=["sayso", *(f"sayso.{name}" for name in found)],
    cffi_modules=[f"extensions.py:{name}" for name in ("layout", "runtime", "builder")],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
