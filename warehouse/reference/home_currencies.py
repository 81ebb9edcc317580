"""The currency of each country, as OpenTravelData has it for its airports."""

from warehouse.reference.place_codes import read_points


def currency_of_country(country: str) -> str | None:
    codes = read_points("country_code", "ccy_code").filter(country_code=country)["ccy_code"].drop_nulls()
    return min(codes.mode(), default=None)
