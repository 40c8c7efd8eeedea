"""The forms of the trade's codes."""

from django.core.validators import RegexValidator

ACNA = RegexValidator(r"^[A-Z]{3}\Z", "An ACNA or CCNA is three capital letters.")
BAN = RegexValidator(r"^[A-Z0-9][A-Z0-9-]{0,12}\Z", "A BAN is up to 13 capitals, digits or dashes.")
CIC = RegexValidator(r"^[0-9]{4}\Z", "A CIC is four digits, with its leading zeros.")
OCN = RegexValidator(r"^[0-9A-Z]{4}\Z", "An OCN is four digits or capitals.")
CLLI = RegexValidator(
    r"^[A-Z]{6}[A-Z0-9]{2}([A-Z0-9]{3})?\Z",
    "A CLLI is 4 letters of place, 2 of state, 2 characters of site and, optionally, 3 of entity.",
)
STATE = RegexValidator(r"^[A-Z]{2}\Z", "A state is two capital letters.")
LATA = RegexValidator(r"^[0-9]{3,5}\Z", "A LATA is three to five digits.")
PON = RegexValidator(r"^[A-Z0-9][A-Z0-9-]{0,15}\Z", "A PON is up to 16 letters, digits or dashes.")
NC = RegexValidator(r"^[A-Z0-9-]{4}\Z", "An NC code is four characters.")
NCI = RegexValidator(r"^[A-Z0-9.-]{5,12}\Z", "An NCI code is 5 to 12 characters.")
