"""The Python package beside other libraries. docs/peers.md gives the method."""
