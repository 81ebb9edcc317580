"""What a title says its column is: by the mapping in the settings, as agencies use it, or by its words."""

import re
from collections.abc import Collection
from functools import cache, lru_cache
from unicodedata import normalize

from schemas.inputs.cells import unit_in_title
from schemas.settings import InputSettings
from warehouse.ingest.formats import Sought, column_name

# For each column, its own name and then these, the likeliest first. A bare "passenger" or "name" is never read.
_TITLES = {
    "month": "issue month, invoice month, year month, period, monat, mois, maand",
    "issue_date": (
        "date of issue, date issued, issued, ticket issue date, ticketing date, ticket date, transaction date, "
        "invoice date, purchase date, booking date, date, ausstellungsdatum, rechnungsdatum, date d émission, datum"
    ),
    "travel_date": (
        "departure date, date of travel, flight date, depart date, outbound date, trip start date, travel start date, "
        "start date, reisedatum, abflugdatum, date de départ, vertrekdatum"
    ),
    "return_date": "date of return, inbound date",
    "airline": (
        "validating carrier code, validating carrier, carrier validating, validating airline, ticketing airline, "
        "ticketing carrier, plating carrier, airline code, carrier code, carrier, air carrier, airline name, "
        "carrier name, marketing carrier, vendor code, vendor name, vendor, supplier name, supplier, "
        "fluggesellschaft, compagnie, maatschappij"
    ),
    "origin": (
        "origin airport code, origin code, origin city code, origin airport, departure airport code, "
        "departure airport, origin city name, origin city, departure city, from destination, from, "
        "journey start point, abflugort, von, origine"
    ),
    "destination": (
        "destination airport code, destination code, destination city code, destination airport, "
        "arrival airport code, arrival airport, destination city name, destination city, arrival city, "
        "to destination, to, journey finish point, zielort, nach, bestemming"
    ),
    "routing": "route, itinerary, full routing, ticket routing, city pair, strecke, parcours",
    "cabin": (
        "cabin class, cabin class name, cabin name, travel class, class of travel, class of service, service class, "
        "class, klasse, classe"
    ),
    "trip": "trip type, ticket single or return, single or return, one way or return, ow rt, journey type",
    "tickets": (
        "number of tickets, no of tickets, ticket count, net tickets, number of travellers, number of travelers, "
        "number of passengers, passenger count, pax count, quantity, qty"
    ),
    "amount": (
        "base fare, base amount, base fare amount, fare before tax, fare before taxes, fare excl tax, net fare, "
        "fare amount, air fare, fare, tarif"
    ),
    "total": (
        "total amount, total fare, total cost, total cost ex vat, total price, total paid, ticket total, "
        "flight gross amount, gross amount, gross fare, paid fare, ticket amount, ticket price, ticket value, "
        "invoice amount, amount, price, cost, spend, betrag, preis, montant, bedrag"
    ),
    "taxes": "tax, tax amount, total tax, total taxes, taxes and fees, airport taxes",
    "currency": (
        "currency code, ticket currency, invoice currency, transaction currency, ccy, curr, währung, devise, valuta"
    ),
    "document": (
        "ticket number, ticket no, ticket n, ticket nr, ticket num, ticket code, e ticket number, tkt number, tkt no, "
        "ticket, document number, document no, ticketnummer, numéro de billet"
    ),
    "original_document": (
        "original ticket number, original ticket no, original ticket, original document number, "
        "exchanged ticket number, related ticket number, related document"
    ),
    "transaction_type": "transaction, transaction code, trans type, document type, doc type, type",
    "travel_type": "product type, product, service type, travel mode, mode of travel, mode, line of business",
    "segment": "segment number, segment no, coupon number, coupon no, coupon, leg number, leg no",
    "share_pct": "share, market share, market share pct, ticket share, ticket share pct",
    "amount_share_pct": "spend share, spend share pct, amount share",
    "market_tickets": "market total tickets",
    "market_amount": "market total amount, market spend, market total",
    "children": "child, chd, no of children, number of children",
    "year": "calendar year, issue year, travel year, jahr, année, jaar, ano, año",
    "true_destination": "final destination, main destination, trip destination, turnaround, turnaround point",
    "refund_amount": (
        "refunded amount, amount refunded, refund value, refunded fare, credit amount, refund, refunds, credit"
    ),
    "exchange_amount": "additional collection, add collect, add coll, adc, fare difference, additional fare",
    "allocation_pct": "allocation, split pct, split, allocation percentage, cost share pct, anteil, anteil pct",
    "booking_class": "rbd, booking code, booking class code, fare class, reservation class, buchungsklasse",
    "fare_basis": "fare basis code, fbc, farebase, tarifbasis",
    "point_of_sale": "pos, pos country, point of sale country, country of sale, issuing country, ticketing country",
    "tour_code": "tourcode, deal code, contract code",
    "published_fare": (
        "published fare amount, published base fare, public fare, fare before discount, undiscounted fare"
    ),
    "surcharge": "surcharges, yq yr, yq, carrier surcharge, carrier surcharges, fuel surcharge, yq amount, yq tax",
    "second_surcharge": "yr, yr amount, yr tax",
    "penalty": "penalties, penalty amount, cancellation penalty, cancellation fee, change fee, change penalty",
}
KNOWN = {column: [column, *titles.split(", ")] for column, titles in _TITLES.items()}
KNOWN["amount"].remove("amount")  # in an agency's export, a bare amount tends to be the total

# A title that nobody has listed suggests a column if it has one of the first words, and none of the second.
# Each is the start of a word, or a whole one where it ends in >.
_NO_OTHER_DATE = "due|refund|void|cancel|birth|orig|expir|exchange|print|export|report|updat|modif|check|pay|paid"
_NO_PLACE = "countr|region|continent|state|ticket|document|date|time|terminal|sale|pos>"
_NO_PRICE = (
    "publish|full|low|refer|sav|miss|basis|type|orig|old|diff|av(era)?g|public|compar|bench|refund|credit|penal|"
    "commis|co2|carbon|mile|km|cent(re|er)|code|hotel|car>|rail|rate|pct|surcharge|discount|budget|fee|market|due|share|terugbet|erstatt|rembours|rfnd"
)
_PEOPLE = (
    "pax|passengers|travell?ers|persons|people|personen|reisende[n]?|passagers|voyageurs|tickets|tkts|seats|adults?|adt|"
    "passageiros|pasajeros"
)
_WORDS = {
    "month": ("month|period|monat|mois|maand|mes>|mese", "depart|travel|fiscal"),
    "return_date": ("return|inbound|retour|ruck|volta|regreso", _NO_OTHER_DATE),
    "travel_date": (
        "travel|depart|dep>|flight|outbound|start|reise|abflug|vertrek|voyage|viaj|viagem|salida|voo|vuelo|embarque|journey",
        f"{_NO_OTHER_DATE}|return|end|arriv|book",
    ),
    "issue_date": (
        "iss(u|>)|ticket|tkt|book|invoic|inv>|purchas|trans|txn|sale|sold|order|emis|ausstell|rechnung|buchung|beleg|factu|"
        "achat|compra|boeking|posting|data>|fecha|dato>",
        _NO_OTHER_DATE,
    ),
    "airline": (
        "air ?line|carrier|cxr|validating|plating|fluglinie|fluggesell|compa(gn|n[hi])|aerol|cia>|luchtvaart|supplier|"
        "vendor|fornecedor|proveedor|fournisseur|lieferant|anbieter|operator|merchant|vettore",
        "allian|countr|type|fee|operating|ref|locator|pnr|group",
    ),
    "routing": (
        "rout|itin|sector|segments|journey|pair|o d>|ond>|market|strecke|traje|trecho|ruta|rota|tratta|trip|flights?>",
        "type|date|purpose",
    ),
    "origin": (
        "orig|from>|depart(ure|ing)?>|dep>|start|abflug|herkunft|vertrek|salida|partida|partenza|van>",
        _NO_PLACE,
    ),
    "destination": ("dest|to>|arriv|arr>|finish|end>|ziel|ankunft|bestemming|llegada|chegada|naar", _NO_PLACE),
    "cabin": ("cabin|kabine|class|klasse|clase", "booking|policy|allow|hotel"),
    "trip": ("trip|journey|way|return|itinerary", "purpose|date"),
    "tickets": (
        f"(^|(no|nr|num|number|count|total|anzahl|aantal|nb|nombre|qty) (of |de )?)({_PEOPLE})( count| cnt| qty|"
        " quantity)?$|^(anzahl|aantal|menge|quantite|cantidad|(party|group) size)$",
        "name|id>",
    ),
    "refund_amount": (
        "refund|rfnd|erstatt|rembours|reembols|rimbors|gutschrift|creditnota|terugbet",
        "date|datum|no>|nr|num|id>|fee|tax|pct|\\w+able|reason|days|vat|expect|poten|possib|max|pending|request",
    ),
    "exchange_amount": ("collect|aufzahl|zuzahl|bijbetal|supplement|fare diff", "date|tax|fee|cabin"),
    "allocation_pct": ("alloc|split|share|anteil|aandeel|repartition|quote part", "market|amount|date"),
    "taxes": ("tax|steuer|impuesto|imposto", "fare|incl|excl?>|before|total cost|code|rate|pct|id>|net>"),
    "amount": (
        r"(base|basic|net) (\w+ )?(fare|amount|amt|price)|(excl\w*|ex|before|without) tax|air ?fare|fare>|tarie?f|"
        r"flugpreis",
        f"{_NO_PRICE}|gross|incl|^total fare",
    ),
    "total": (
        "total|amount|amt|price|cost|spend|paid|charge|value|debit|valor|import[eo]|montant|betrag|preis|prix|precio|preco|"
        "prezzo|bedrag|prijs|kosten|fare",
        f"{_NO_PRICE}|^(total )?(tax|vat)",
    ),
    "original_document": (
        "orig|old>|previous|prev>|prior|replaces|exchanged? (for|from|ticket|tkt|doc)|in exchange|reissued? from|"
        "parent|ursprung",
        "new>",
    ),
    "document": (
        "ticket|tkt|doc|billet|bilhete|billete|biglietto",
        "orig|old>|prev|new>|conj|exch|refund|relat|emd|replac",
    ),
    "transaction_type": ("trans|txn|trx|entry|record|movement|belegart|vorgang", "date|id>|pay"),
    "segment": (
        r"^(segment|seg|leg|coupon|sector|cpn)( (no|nr|num|number|seq|sequence|order))?$|^(flight )?seq(uence)?$",
        "count",
    ),
    "booking_class": ("rbd|booking class|class", "policy"),
    "currency": ("currenc|ccy|cur>|wahrung|devise|valuta|moneda|moeda", "rate"),
}

SUGGESTIBLE = tuple(_WORDS)
NUMBERED_ROUTING = r"(?:routing|route|station|stop|airport|arpt|apt|city|point)(\d+)"

# An export needs one column of each.
NEEDED = (
    ("issue_date", "travel_date", "month"),
    ("airline",),
    ("destination", "routing", "routing 1", "true_destination"),
    ("amount", "total", "market_amount"),
)


def is_complete(columns: Collection[str]) -> bool:
    return all(any(column in columns for column in choice) for choice in NEEDED)


def mapped(titles: list[str], settings: InputSettings) -> dict[str, int]:
    found = ((column, place_of(title, titles)) for column, its in settings.columns.items() for title in reversed(its))
    return {column: place for column, place in found if place is not None}


def place_of(title: str, titles: list[str]) -> int | None:
    names, name = [column_name(each) for each in titles], column_name(title)
    return names.index(name) if name and name in names else None


@lru_cache(maxsize=10_000)
def title_key(title: str) -> str:
    """ "Ticket No." and "TicketNo" are one title, and so are "Fare in CHF" and "Fare"."""
    words = column_name(title).split("_")
    if len(words) > 1 and unit_in_title(words[-1]) == words[-1].upper():
        words = words[: -2 if words[-2] == "in" else -1]
    return "".join(words)


def sought_columns(settings: InputSettings) -> Sought:
    def recognise(titles: list[str]) -> set[str]:
        # A row of tickets has words like "airline" too, but also figures.
        is_worded = not any(re.fullmatch(r"[\W\d]*\d[\W\d]*", title) for title in titles)
        columns = (listed_as(title) or (next(iter(suggested_by(title)), "") if is_worded else "") for title in titles)
        return {*mapped(titles, settings), *filter(None, columns)} - switched_off(settings)

    return Sought(table="bsp", recognise=recognise, is_complete=is_complete, adds_up=True)


def switched_off(settings: InputSettings) -> set[str]:
    return {column for column, its in settings.columns.items() if "" in its}


def listed_as(title: str) -> str | None:
    key = title_key(title)
    return "routing 1" if re.fullmatch(NUMBERED_ROUTING, key) else _listed().get(key)


@lru_cache(maxsize=10_000)
def suggested_by(title: str) -> tuple[str, ...]:
    return tuple(column for column, (words, others) in _WORDS.items() if says(title, words) and not says(title, others))


def says(title: str, words: str) -> bool:
    return bool(re.search(rf"\b({words})".replace(">", r"\b"), words_of(title)))


def words_of(title: str) -> str:
    """ "fareBasis_Café" has the words "fare basis cafe"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", title)
    return column_name(normalize("NFKD", parted).encode("ascii", "ignore").decode()).replace("_", " ")


@cache
def _listed() -> dict[str, str]:
    return {title_key(title): column for column, titles in reversed(KNOWN.items()) for title in titles}
