"""Lists with a row for each shipment or pair: their volumes, days and repeats."""
