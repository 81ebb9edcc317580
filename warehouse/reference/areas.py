"""Countries, continents and the regions of travel reports."""

from functools import cache

from warehouse.reference.place_codes import Place, read_points
from warehouse.reference.spelling import key_of

_OTHER_NAMES = {
    "AE": "UAE",
    "AT": "Österreich|Autriche",
    "BE": "België|Belgique|Belgien",
    "BR": "Brasil",
    "CD": "DR Congo|Democratic Republic of Congo",
    "CH": "Schweiz|Suisse|Svizzera",
    "CI": "Côte d'Ivoire",
    "CN": "People's Republic of China",
    "CV": "Cape Verde",
    "CZ": "Czech Republic",
    "DE": "Deutschland|Allemagne|Duitsland|Alemania",
    "DK": "Danmark|Dänemark",
    "ES": "España|Espagne|Spanien|Spanje",
    "FR": "Frankreich|Frankrijk|Francia",
    "GB": "UK|Great Britain|Britain|Royaume-Uni|Großbritannien|England|Scotland|Wales|Northern Ireland",
    "IE": "Republic of Ireland|Eire",
    "IT": "Italia|Italie|Italien",
    "KR": "Korea|Republic of Korea|Korea, Republic of",
    "MK": "Macedonia",
    "MM": "Burma",
    "MO": "Macau",
    "NL": "Holland|Nederland|Pays-Bas|Niederlande",
    "NO": "Norge",
    "PL": "Polska",
    "RU": "Russian Federation",
    "SE": "Sverige",
    "SZ": "Swaziland",
    "TR": "Türkiye",
    "US": "USA|United States of America|États-Unis",
}
_REGIONS = (
    "Domestic|International|Continental|Intercontinental|Regional|Overseas|Transatlantic|Transpacific|Transborder"
    "|Short haul|Medium haul|Long haul|Rest of world|Rest of the world|Rest of Europe|Worldwide|World|Global"
    "|EU|Non EU|EEA|Non EEA|Non UK|European|Non European|Intra Europe|Schengen|Non Schengen|EMEA|APAC|LATAM|MENA"
    "|NORAM|Americas|Latin America|Central America|Caribbean|Middle East|Far East|Asia Pacific|Australasia|Pacific"
    "|Nordics|Scandinavia|Benelux|DACH|Western Europe|Eastern Europe|Central Europe|Northern Europe|Southern Europe"
    "|North Africa|West Africa|East Africa|Southern Africa|Sub-Saharan Africa|South Asia|Southeast Asia|East Asia"
    "|Central Asia|North Atlantic|South Atlantic"
)
# Small airports have these codes too.
NO_AIRPORTS = ("USA", "UAE", "EEA")


def area_called(name: str) -> Place | None:
    return None if "/" in name and len(name) < 5 else _areas().get(key_of(name))  # N/A is not Namibia


@cache
def _areas() -> dict[str, Place]:
    rows = read_points("country_code", "country_name", "continent_name").drop_nulls()
    areas = {key_of(name): Place("region", name) for name in _REGIONS.split("|")}
    # A country on two continents is given the one with most of its places.
    for code, name, continent, _ in (
        rows.group_by(rows.columns).len().sort("len", *rows.columns, descending=True).rows()
    ):
        country = areas.get(key_of(code), Place("country", code, country=code, continent=continent))
        areas |= {key_of(each): country for each in (code, name, *_OTHER_NAMES.get(code, code).split("|"))}
        areas[key_of(continent)] = Place("continent", continent, continent=continent)
    return areas
