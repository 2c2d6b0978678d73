"""Complementary slackness: test a point, find one optimum from the other, or find what is hidden."""
