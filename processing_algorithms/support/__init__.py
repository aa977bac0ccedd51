"""What the algorithms share: declaring, reading and writing."""
