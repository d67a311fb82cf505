"""The Python API. The package's top level exports it."""
