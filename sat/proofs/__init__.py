"""Proofs that a formula has no model. Start with `drat`."""
