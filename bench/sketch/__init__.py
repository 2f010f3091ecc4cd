"""Sketches beside their baselines."""
