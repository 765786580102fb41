"""What the algorithms share: parameters, reading arguments, and delivering outputs."""
