"""What a title that nobody has listed suggests by its words.

Each pattern is the start of a word, or a whole one where it ends in >.
"""

import re
from functools import lru_cache
from unicodedata import normalize

from warehouse.ingest.formats import column_name

_NO_OTHER_DATE = "due|refund|void|cancel|birth|orig|expir|exchange|print|export|report|updat|modif|check|pay|paid"
_NO_PLACE = "countr|region|continent|state|ticket|document|date|time|terminal|sale|pos>"
_NO_PRICE = (
    "publish|full|low|refer|sav|miss|basis|type|orig|old|diff|av(era)?g|public|compar|bench|refund|credit|penal|"
    "commis|co2|carbon|mile|km|cent(re|er)|code|hotel|car>|rail|rate|pct|surcharge|discount|budget|fee|market|due|"
    "share|terugbet|erstatt|rembours|rfnd"
)
_PEOPLE = (
    "pax|passengers|travell?ers|persons|people|personen|reisende[n]?|passagers|voyageurs|tickets|tkts|seats|adults?|adt|"
    "passageiros|pasajeros"
)
_REFUND = r"refund(s|ed)?|rfnd|(erstatt|rembours|reembols|rimbors|gutschrift|creditnota|terugbet)\w*"
_OF_A_SUM = "amount|amt|value|fare|ticket|total|betrag|montant|bedrag|importe?|valor|in|de|eur|usd|gbp|chf"
# A title must have one of the first, and none of the second.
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
        " quantity)?$|^(anzahl|aantal|menge|quantite|cantidad|units|head ?count|(party|group) size)$",
        "name|id>",
    ),
    "refund_amount": (f"^(({_OF_A_SUM}) )*({_REFUND})( ({_OF_A_SUM}))*$", "refundable"),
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
    "transaction_type": ("trans(?!port|fer)|operation>|txn|trx|entry|record|movement|belegart|vorgang", "date|id>|pay"),
    "segment": (
        r"^(segment|seg|leg|coupon|sector|cpn)( (no|nr|num|number|seq|sequence|order))?$|^(flight )?seq(uence)?$",
        "count",
    ),
    "booking_class": ("rbd|booking class|class", "policy"),
    "currency": ("currenc|ccy|cur>|wahrung|devise|valuta|moneda|moeda", "rate"),
}
SUGGESTIBLE = tuple(_WORDS)


@lru_cache(maxsize=10_000)
def suggested_by(title: str) -> tuple[str, ...]:
    return tuple(column for column, (words, others) in _WORDS.items() if says(title, words) and not says(title, others))


def says(title: str, words: str) -> bool:
    return bool(re.search(rf"\b({words})".replace(">", r"\b"), words_of(title)))


def words_of(title: str) -> str:
    """ "fareBasis_Café" has the words "fare basis cafe"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", title)
    return column_name(normalize("NFKD", parted).encode("ascii", "ignore").decode()).replace("_", " ")
