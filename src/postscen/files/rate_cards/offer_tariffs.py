"""From priced offers to tariffs, and the modes that name them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import count

from postscen.files.rate_cards.offers import Offer
from postscen.model.mode_names import lane_tariff_name
from postscen.model.tariff import Tariff

LaneOffer = tuple[str, str, str]  # start, end, and the mode as the card names it


def one_for_each_lane(offers: Iterable[Offer]) -> dict[LaneOffer, Offer]:
    """Rows for one lane and mode with different payloads are the vehicles of one fleet."""
    found: dict[LaneOffer, Offer] = {}
    for offer in offers:
        key = offer.mode.start, offer.mode.end, offer.mode.tariff
        first = found.setdefault(key, offer)
        known, added = first.price.vehicles, offer.price.vehicles
        if first.mode == offer.mode and (
            first.price == offer.price or (added and added[0] in known)
        ):
            continue
        if (
            first.mode == offer.mode
            and known
            and added
            and added[0].size not in (v.size for v in known)
        ):
            vehicle = added[0]
            if vehicle.name in (other.name for other in known):
                vehicle = replace(vehicle, name=f"{vehicle.name} {len(known) + 1}")
            found[key] = replace(first, price=replace(first.price, vehicles=(*known, vehicle)))
            continue
        sheet = first.table.sheet.name
        place = f"row {first.row}" + ("" if first.table is offer.table else f" of {sheet}")
        message = f"{key[2]} from {key[0]} to {key[1]} is also in {place}, on other terms."
        offer.table.fault(f"{message} Keep one, or name them apart under Mode.", offer.row - 1)
    return found


def name_tariffs(
    offers: Mapping[LaneOffer, Offer], hub_names: Mapping[str, str], taken: Collection[str]
) -> dict[LaneOffer, Tariff]:
    """A mode with one price is one tariff. Otherwise each lane has its own, as "Rail Bonn–Kiel"."""
    prices: dict[str, set[Tariff]] = {}
    for (*_, mode), offer in offers.items():
        prices.setdefault(mode, set()).add(offer.price)
    named: dict[LaneOffer, Tariff] = {}
    used = {*taken, *prices}
    for (start, end, mode), offer in offers.items():
        back = offers.get((end, start, mode))
        if len(prices[mode]) == 1 and mode not in taken:
            named[start, end, mode] = offer.price
        elif (end, start, mode) in named and back and back.price == offer.price:
            named[start, end, mode] = named[end, start, mode]
        else:
            stem = lane_tariff_name(mode, hub_names[start], hub_names[end])
            names = (f"{stem} {number}" if number > 1 else stem for number in count(1))
            name = next(name for name in names if name not in used)
            used.add(name)
            named[start, end, mode] = replace(offer.price, name=name)
    return named
