"""The machine, the strategies of each kernel, and latency."""
