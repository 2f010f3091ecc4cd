"""Text to keys."""
