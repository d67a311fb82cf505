"""The table of lanes, and what each lane must satisfy."""
