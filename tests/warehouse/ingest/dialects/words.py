"""What exports call things. Written without a look at the reader's own lists, so do not align the two."""

from tests.warehouse.ingest.dialects.dialect import AXES

# A column for each value of the axis "titles". Names in capitals are a cell's words, and the others are titles.
_TABLE = """
issue_date|Issue date|Ticketed on|ISS_DT|Ausstellungsdatum|Date d'émission|Factuurdatum
month|Month|Billing month|ISS_MTH|Monat|Mois|Maand
year|Year|Billing year|ISS_YR|Jahr|Année|Jaar
travel_date|Departure date|Outbound|DEP_DT|Abflugdatum|Date de départ|Vertrekdatum
return_date|Return date|Inbound|RET_DT|Rückflugdatum|Date de retour|Retourdatum
document|Ticket number|Doc ref|TKT_NBR|Ticketnummer|N° de billet|Ticketnr.
original_document|Original ticket|In exchange for|ORIG_TKT_NBR|Ursprungsticket|Billet d'origine|Oorspronkelijk ticket
booking|Record locator|Trip ref|PNR_LOC|Buchungscode|Dossier|Boekingsnummer
airline|Airline|Plated on|VAL_CARR|Fluggesellschaft|Compagnie|Maatschappij
routing|Routing|Journey|ITIN_TXT|Strecke|Itinéraire|Traject
stop|Routing|Point|ARPT|Station|Escale|Punt
origin|Origin|Board point|ORIG_APT|Von|Origine|Van
destination|Destination|Off point|DEST_APT|Nach|Destination|Bestemming
trip|Trip type|OW/RT|TRIP_TYP|Reiseart|Type de trajet|Soort reis
segment|Segment number|Cpn|SEG_SEQ|Segment|N° de segment|Segmentnr.
tickets|Passengers|Party size|PAX_CNT|Anzahl|Nombre de passagers|Aantal
amount|Base fare|Air spend|BASE_FARE_AMT|Flugpreis|Tarif HT|Tarief
taxes|Taxes|Levies|TAX_AMT|Steuern|Taxes|Belastingen
total|Total|Gross billed|TOT_AMT|Gesamtbetrag|Montant TTC|Totaal
refund_amount|Refund amount|Credited back|RFND_AMT|Erstattungsbetrag|Montant remboursé|Terugbetaald bedrag
exchange_amount|Additional collection|Add collect|ADD_COLL_AMT|Aufzahlung|Supplément perçu|Bijbetaling
currency|Currency|Billed in|CURR_CD|Währung|Devise|Valuta
transaction_type|Transaction type|Activity|TRANS_TYP|Belegart|Type d'opération|Soort transactie
side|D/C|Dr/Cr|DC_IND|S/H|Sens|D/C
status|Ticket status|State|TKT_STAT|Status|Statut|Status
refunded|Refund|Is credit|RFND_IND|Erstattung|Remboursement|Restitutie
voided|Void|Spoiled|VOID_IND|Storniert|Annulé|Geannuleerd
exchanged|Exchange|Reissued|EXCH_IND|Umbuchung|Échange|Omboeking
travel_type|Travel type|Line of business|PROD_TYP|Leistungsart|Prestation|Product
allocation_pct|Allocation %|Charged share|ALLOC_PCT|Anteil %|Répartition %|Aandeel %
cost_centre|Cost centre|Budget holder|COST_CTR|Kostenstelle|Centre de coût|Kostenplaats
traveller|Passenger name|Who|PAX_NM|Reisender|Voyageur|Reiziger
purpose|Trip purpose|Reason|RSN_TXT|Reisegrund|Motif|Reisdoel
online|Booked online|Self-booked|OBT_IND|Online gebucht|Réservé en ligne|Online geboekt
advance|Days in advance|Lead time|ADV_DAYS|Vorausbuchung|Anticipation|Dagen vooraf
cabin|Cabin|Comfort|CABIN_CD|Reiseklasse|Cabine|Klasse
booking_class|Booking class|RBD|BKG_CLS|Buchungsklasse|Classe de réservation|Boekingsklasse
fare_basis|Fare basis|Tariff code|FARE_BASIS_CD|Tarifbasis|Base tarifaire|Tariefbasis
lowest|Lowest fare|Best offered|LOW_FARE_AMT|Günstigster Tarif|Meilleur tarif|Laagste tarief
co2|CO2 kg|Emissions|CO2_KG|CO2 kg|CO2 kg|CO2 kg
SALE|Sale|Invoice|SALE|Verkauf|Vente|Verkoop
REFUND|Refund|Credit note|RFND|Gutschrift|Avoir|Creditnota
VOID|Void|Voided|VOID|Storno|Annulation|Annulering
EXCHANGE|Exchange|Reissue|EXCH|Umbuchung|Échange|Omboeking
ISSUED|Issued|Live|OK|Ausgestellt|Émis|Uitgegeven
REFUNDED|Refunded|Money back|RFND|Erstattet|Remboursé|Terugbetaald
SALES|Sales|Invoices|SALES|Verkäufe|Ventes|Verkopen
REFUNDS|Refunds|Credit notes|REFUNDS|Gutschriften|Remboursements|Restituties
AIR|Air|Flights|AIR|Flug|Aérien|Vlucht
RAIL|Rail|Train|RAIL|Bahn|Fer|Trein
FEE|Fee|Service charge|FEE|Serviceentgelt|Frais d'agence|Servicekosten
RETURN|Return|RT|R|Hin und zurück|Aller-retour|Retour
ONE_WAY|One way|OW|O|Einfach|Aller simple|Enkele reis
YES|Yes|Y|1|Ja|Oui|Ja
NO|No|N|0|Nein|Non|Nee
DEBIT|D|Dr|D|S|D|D
CREDIT|C|Cr|C|H|C|C
SUM|Total|Sum|TOTAL|Summe|Total|Totaal
REPORT|Air ticket report|Client activity|RPT_AIR_01|Flugumsätze|Relevé de billetterie|Overzicht vliegtickets
ALL_IN|All amounts in|Reporting currency:|CURRENCY:|Alle Beträge in|Montants en|Bedragen in
DETAILS|Ticket details|Booking|TICKET|Beleg|Billet|Boeking
MONEY|Amounts|Money|AMOUNTS|Beträge|Montants|Bedragen
MONTH_1|January|Jan|JAN|Januar|janvier|januari
MONTH_2|February|Feb|FEB|Februar|février|februari
MONTH_3|March|Mar|MAR|März|mars|maart
"""
_ROWS = [line.split("|") for line in _TABLE.strip().splitlines()]
WORDS = {titles: {row[0]: row[place] for row in _ROWS} for place, titles in enumerate(AXES["titles"], 1)}
LETTERS = {"sale": "I", "refund": "R", "void": "V", "exchange": "E"}
SIGNS = {"EUR": "€", "GBP": "£"}
