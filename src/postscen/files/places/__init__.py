"""Offices and hubs: where they are, and which office each end of a shipment belongs to.

A row is placed by the first that it has of coordinates, a postcode and a town. A hub without
coordinates takes those of the office of its name. The country comes from a column, from the other
places, or from the codes themselves.

In a table of postcodes and their depots, the narrowest entry wins. With depots but no such table,
each postcode goes to the nearest depot. With neither, postcodes are grouped by their first
characters, and places without postcodes in squares. A group lies at the centre of its mail.

Rows that match no office are not left out unasked if that would lose half the volume, or a tenth
where places go by name, or if the table is one of pairs and not of numbered shipments.
"""
