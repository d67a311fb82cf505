"""Opt-in checks on Windows Python under Wine: `python -m tests.wine.run FOLDER`."""
