"""What one-off costs and their limits add to the time that `exact` takes to choose hubs.

python benchmarks/one_off.py
"""

import statistics
from dataclasses import replace

import postscen
from measure import print_row
from postscen.generate.network import Recipe, generate

COUNTRIES = ("DE", "FR", "ES", "PL", "US", "BR")
GAP = 0.001


def main() -> None:
    print_row("Country", "Without", "With the costs", "With their limits too", heading=True)
    ratios = []
    for seed, country in enumerate(COUNTRIES):
        recipe = Recipe(country, 80, 12, fill=0.6, seed=seed, candidates=8, periods_per_year=250)
        limited = generate(replace(recipe, one_off=True))
        scenarios = (
            generate(recipe),
            limited.with_settings(max_opened=None, max_closed=None),
            limited,
        )
        seconds = [postscen.solve(scenario, "exact", gap=GAP).seconds for scenario in scenarios]
        print_row(country, *(f"{one:.1f} s" for one in seconds))
        ratios.append([one / seconds[0] for one in seconds[1:]])
    print_row("Geometric mean", 1, *(f"{statistics.geometric_mean(r):.2f}" for r in zip(*ratios)))


if __name__ == "__main__":
    main()
