"""Assembles sheets and keys and writes a run's folder."""
