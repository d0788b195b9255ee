"""The search for a certificate that there are no bodies. Start with `refutation`, then `final_polynomial`."""
