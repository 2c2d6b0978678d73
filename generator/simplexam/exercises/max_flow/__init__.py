"""The greatest flow through a network by augmenting paths, with a minimum cut as its proof."""
