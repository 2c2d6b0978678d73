"""The assignment problem by the Hungarian method."""
