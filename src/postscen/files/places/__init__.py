"""Offices and hubs: where they are, and which office each end of a shipment belongs to."""
