"""From cells to tables: headings, numbers, places and pairs.

A table is found by the name of its file or sheet, or else by its headings. It may have titles,
footnotes, empty rows and columns, repeated headings, totals, and headings that take two merged
rows. A merged name, rate or position holds in every row, but a merged volume or capacity is asked
about. A hidden sheet is used only where no visible one holds the table.

Ids are always text. A cell that lost its leading zeros, or holds a name, matches when only one
place fits. In a matrix, blanks and dashes are no flow. In a table of distances, a hub at an office
shares that office's distances, and one direction serves for both.

Units are converted where the factor is certain: weights, lengths, months, quarters and years, and
multiples such as thousands or per 100 kg. Tons, pallets and currencies are asked about. So are
hours, days and weeks, as not all of them need be worked. A rate in a tariff with an exponent is
refused rather than converted. One-off costs are never converted to a period.
"""
