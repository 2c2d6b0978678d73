"""The teacher's app: pages on this computer that edit, show, build and grade one exam."""
