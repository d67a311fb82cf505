"""Grids become tariffs in three steps: `propose` offers readings, `apply` follows one, `check` judges it."""
