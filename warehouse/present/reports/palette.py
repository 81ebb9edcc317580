"""The colours of both reports. The page's style sheet repeats them."""

INK, MUTED, RULE, TINT = "#1b2733", "#5b6773", "#d9dee4", "#f3f5f8"
TOTAL, GOOD, HOPED, BAD = "#1f3a5f", "#1d7a68", "#93cfc2", "#c8702a"
ALERT, ALERT_TINT = "#9a4a0b", "#fdf1e3"

SAVINGS = {"realised": GOOD, "still_open": HOPED, "missed": "#c3cad2"}
