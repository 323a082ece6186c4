"""Learns the trees, the target model and the cost weights from the units."""
