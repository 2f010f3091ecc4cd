"""The tabsketch program on real and made corpora."""
