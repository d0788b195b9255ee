"""Convex bodies, their dual arrangements, and pictures of both."""
