"""Whether a reading makes sense as freight, what it leaves out, and what to ask."""
