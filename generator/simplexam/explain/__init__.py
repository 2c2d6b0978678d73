"""Tells a trace as document blocks, in a language and a notation."""
