"""What all reports share: running the C++ cases, timing Python calls, writing tables."""
