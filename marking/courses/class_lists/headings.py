"""What the heading of a column in a class list means."""

import re
import unicodedata
from enum import StrEnum


class PersonField(StrEnum):
    ID = "id"
    USERNAME = "username"
    EMAIL = "email"
    FIRST_NAME = "first_name"
    LAST_NAME = "last_name"
    NAME = "name"
    ROLE = "role"
    AVAILABILITY = "availability"


IDENTIFIERS = (PersonField.ID, PersonField.USERNAME, PersonField.EMAIL)
NAMES = (PersonField.FIRST_NAME, PersonField.LAST_NAME, PersonField.NAME)

_WHOSE = "(?:students?|learners?|candidates?|participants?|users?)?"
_NUMBER = "(?:id|no|nr|num|number|code|ref){1,2}"

# Patterns for `plain` headings. Where two columns hold one field, the earlier pattern wins.
_WORDINGS = (
    (PersonField.ID, "sisuserid|sisid|orgdefinedid|idnumber|idnummer"),
    (PersonField.ID, f"(?:student|stud|stu|learner)(?:identification|registration)?{_NUMBER}"),
    (
        PersonField.ID,
        f"(?:matric|matriculation|matrikel|matr|mat|reg|registration|enroll?ment|roll){_NUMBER}"
        f"|(?:university|uni|college|campus|school|admission|index|banner){_NUMBER}"
        "|matric|matriculation|matrikel(?:nummer)?|(?:student|studenten|studie)(?:nummer|kennung)"
        "|(?:numero|num|no|n|code|id)d?e?l?(?:etudiante?|identification|identificacion|id"
        "|estudiante|alumno|aluno|identificacao|matricula|matricola)|matricul[ae]|matricola"
        "|codiceidentificativo|(?:numer|nr)(?:albumu|indeksu|id)|opiskelijanumero"
        "|学号|學號|学籍番号|학번|αριθμοςμητρωου",
    ),
    (PersonField.ID, f"(?:candidate|exam){_NUMBER}|idno|idnr|idnum|sid|uin|urn"),
    (PersonField.ID, "id|identifier"),
    (
        PersonField.USERNAME,
        f"{_WHOSE}username|(?:sis)?log[io]n(?:id|name)?|netid|benutzer(?:name|kennung)|anmeldename"
        "|nomdutilisateur|identifiant|(?:nombrede|nomede)?usuario|nomeutente|gebruikersnaam"
        "|nazwauzytkownika|anvandarnamn|brukernavn|brugernavn|用户名",
    ),
    (PersonField.USERNAME, "user|userid|account|accountname|kennung"),
    (
        PersonField.EMAIL,
        f"{_WHOSE}(?:university|uni|college|school|campus|institutional|primary)?"
        "e?mail(?:add?ress?e?s?|addr|id)?|(?:adresse|adres|indirizzo|enderecode)(?:de)?e?mail"
        "|(?:adressede)?courriel|adresseelectronique|(?:direccionde)?correo(?:electronico)?"
        "|epost(?:adresse?)?|sahkoposti(?:osoite)?|电子邮件|邮箱|メールアドレス|이메일",
    ),
    (
        PersonField.FIRST_NAME,
        f"{_WHOSE}(?:first|given|fore|christian|f)names?|first|given|vornamen?|prenoms?|voornaam"
        "|imie|fornamn|fornavn|etunimi|nombres|primeironome|名",
    ),
    (PersonField.FIRST_NAME, "preferred(?:first)?name|othernames?|roepnaam"),
    (
        PersonField.LAST_NAME,
        f"{_WHOSE}(?:last|family|sur|l)names?|last|family|nachname|familienname|nomdefamille"
        "|apellidos?|cognome|sobrenome|apelido|achternaam|nazwisko|efternamn|ett?ernavn|efternavn"
        "|sukunimi|姓",
    ),
    (
        PersonField.NAME,
        f"{_WHOSE}(?:full|display|sortable)?names?|nameof(?:the)?(?:student|candidate)"
        "|(?:last|sur)namefirstname|firstname(?:last|sur)name|namevorname|vollstandigername"
        "|nom|nomcomplet|nometprenom|nombre|nombrecompleto|nombreyapellidos|nome|nomecompleto"
        "|naam|namn|navn|nimi|imieinazwisko|姓名|氏名|이름",
    ),
    (
        PersonField.NAME,
        "students?|learner|candidate|participant|studierender?|teilnehmer(?:in)?|etudiante?"
        "|estudiante|alumno|aluno|studente",
    ),
    (PersonField.ROLE, "(?:course)?roles?|rollen?|rol|ruolo"),
    (PersonField.AVAILABILITY, "availability"),
)
_PATTERNS = [(field, re.compile(unicodedata.normalize("NFKD", p))) for field, p in _WORDINGS]
_LONGEST_HEADING = 60


def plain(heading: str) -> str:
    """Simplifies a heading: `E-Mail-Adresse` to `emailadresse`, `Student # (8)` to `studentno`."""
    text = re.sub(r"\(.*?\)|\[.*?\]", "", heading[:200]).rstrip(" *:")
    text = unicodedata.normalize("NFKD", re.sub("#$", "no", text).casefold())
    return "".join(filter(str.isalnum, text))


def field_of(heading: str) -> str:
    """Gives the `PersonField` that a heading names, or ""."""
    rank = _rank(heading)
    return "" if rank is None else _PATTERNS[rank][0]


def is_canvas(headings: list[str]) -> bool:
    """Whether this is Canvas's export. It has no SIS columns if the lecturer may not see them."""
    found = set(map(plain, headings))
    sis = found & {"sisuserid", "sisloginid"}
    return "id" in found and bool(sis or headings[:3] == ["Student", "ID", "Section"])


def columns_headed(headings: list[str]) -> dict[PersonField, int]:
    ranked = [(rank, at) for at, text in enumerate(headings) if (rank := _rank(text)) is not None]
    canvas = is_canvas(headings)
    columns: dict[PersonField, int] = {}
    for rank, at in sorted(ranked):
        # Canvas's `ID` is its own, and not the student's number.
        if not (canvas and plain(headings[at]) == "id"):
            columns.setdefault(_PATTERNS[rank][0], at)
    return columns


def _rank(heading: str) -> int | None:
    # An LMS ends the heading of a column of marks with that column's id.
    if len(heading) > _LONGEST_HEADING or "@" in heading or re.search(r"\(\d+\)$", heading):
        return None
    text = plain(heading)
    return next((rank for rank, (_, p) in enumerate(_PATTERNS) if p.fullmatch(text)), None)
