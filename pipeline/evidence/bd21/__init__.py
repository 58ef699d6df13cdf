"""Which bridges and beams BD 21 can speak for, and what its results rest on."""
