#!/usr/bin/env python3
"""yardstick.py FOLDER: roughly what an analyst's script costs on a folder of input files. Needs pandas.

It loads the closes, converts them to euro, and sums fixed weights by market and industry in floating point. It knows no
corporate action, review or hash, so its figures are wrong. Only its time means anything.
"""
import sys
from pathlib import Path

import pandas


def main(folder: Path) -> None:
    prices = pandas.read_csv(
        folder / "prices.csv", usecols=["date", "instrument", "close"], dtype={"date": "category", "instrument": "category"}
    )
    table = prices.pivot(index="date", columns="instrument", values="close").ffill().fillna(0)
    companies = pandas.read_csv(folder / "instruments.csv").set_index("instrument").reindex(table.columns)

    rates = pandas.read_csv(folder / "rates.csv").drop_duplicates(["date", "currency"])
    per_euro = rates.pivot(index="date", columns="currency", values="per_eur").reindex(table.index.astype(str))
    per_euro["GBX"], per_euro["EUR"] = 100 * per_euro["GBP"], 1.0
    in_euro = table.to_numpy() / per_euro[companies["currency"]].to_numpy()

    shares = pandas.read_csv(folder / "shares.csv").drop_duplicates("instrument").set_index("instrument")["shares"]
    sectors = pandas.get_dummies(companies["market"] + companies["industry"].astype(str))
    values = in_euro @ sectors.mul(shares.reindex(table.columns).fillna(0), axis="index").to_numpy()
    print(f"{values.shape[1]} sums on each of {values.shape[0]} days")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
