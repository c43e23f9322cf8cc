"""Hauliers' own tables: vehicles, offers by lane, and grids of weight by distance.

A card prices every leg, unless its name or a Leg column says otherwise. Beside other tariffs it
prices only the legs that they leave open. A charge that a tariff cannot hold, such as a toll, is
left out with a warning. A price per day is read as the price of one trip, with a warning.

An offer runs only as listed, unless a column, a note or a sign says that it runs both ways. All the
mail on its lane is priced together. A mode with one price becomes one tariff, and otherwise each
lane gets its own.

A grid's prices are per consignment if they rise with the weight, and are otherwise asked about. A
bare number is a band's end. A load past the last band, or in a band that is "on request", cannot be
carried.
"""
