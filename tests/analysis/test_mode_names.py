from postscen import Plan
from postscen.analysis.case import Case
from postscen.analysis.transport_sheet import mode_table
from postscen.charts.lane_maps import lane_map
from postscen.model.costs.pricing import price
from postscen.model.routes import Route
from postscen.model.variants.variant import Variant
from spreadsheets import scenario

HUBS = "id,name,lat,lon\nM,Moscow,55.75,37.62\nK,Old Kazan,55.79,49.12\nP,Perm,58.01,56.25\n"
OFFERS = (
    "From,To,Mode,Payload (kg),Price per wagon\n"
    "M,K,Night rail,900,70\nM,P,Night rail,900,80\nK,M,Air,500,300\n"
)


def test_a_mode_with_a_price_for_each_lane_is_shown_as_one():
    network = scenario(hubs=HUBS, offers=OFFERS)
    assert "Night rail Moscow–Old Kazan" in network.tariff_index
    hubs = {"0012": "M", "NA": "K", "7": "P"}
    lanes = {("M", "K"), ("M", "P")}
    routes = [Route(m.start, m.end, "", m.tariff) for m in network.modes if "rail" in m.tariff]
    plan = Plan(hubs, hubs, tuple(route for route in routes if (route.start, route.end) in lanes))
    case = Case("", Variant(network), price(network, plan))
    assert mode_table(case).set_index("Mode")["Lanes"].to_dict() == {"Night rail": 2, "Usual": 2}
    legend = [key.text for key in lane_map(case).keys]
    assert legend == ["Usual trunk", "Night rail", "Hub"]
