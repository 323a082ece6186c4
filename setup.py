"""Only the C extensions are declared here; the rest is in pyproject.toml."""

from setuptools import setup

setup(
    cffi_modules=["extensions.py:runtime", "extensions.py:builder"],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
