"""What the words around a problem may mean, in English, Czech and Slovak. All patterns are without accents."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence

from simplexam.readers.tokens import Token


def _words(alternatives: str) -> re.Pattern[str]:
    """Whole words; `*` stands for any ending and `_` for a space."""
    spelt = "|".join(alternatives.split()).replace("*", r"\w*").replace("_", " ")
    return re.compile(rf"\b(?:{spelt})\b")


_INTEGRALITY = _words(
    """int ints integer* integral* whole indivisib* discrete natural_numbers? binary boolean zero_one 0_1 ilp ip milp
    mip fractional no_fractions (?:is|are|be)_(?:even|odd) multiples?_of rounded split divisible divided celocis*
    cel(?:[aey]|ych|ymi|em|ou|eho) prirod?zen* bivalent* binarn* nedelit* sud[aey] lich[aey] (?:ne)?parn[aey]
    ganzzahl* enter[ao]s entier* inteir* calkowit* целочисл*"""
)
_SIGN = _words(
    """(?:non)?neg(?:ative)? (?:non)?positiv* signs? unrestricted unconstrained free arbitrar* anything reals?
    any_(?:value|number)s? zero (?:ne)?zaporn[aeyo]u? (?:ne)?zaporny* (?:ne)?kladn* znami?enk* voln[aey] l[iu]bovoln*
    neomezen* neobmedzen* realn* nul[aeyu] nulov*"""
)
_COMPARISON = _words(
    """at_(?:most|least) than exceed* equals? same twice double half times ratio percent* up_to absolute squared?
    (?:product|sum|difference)_of opposite minus bounded_(?:by|above|below) capped nejvys nejvyse nejvic* nan[ae]jvys*
    ale?spon aspon nejmene najviac najmenej (?:max|min)imalne nez (?:viac|menej)_ako (?:ne)?prekroc* (?:ne)?presah*
    (?:ne)?prevys* rov(?:en|n[aoy]|nat|naji) stejn* rovnak* dvakrat polovi[nc]* (?:dvoj|troj)?nasob* pomer* procent*
    absolutn*"""
)
# These limit something only where a number or a variable stands beside them.
_LIMIT = _words(
    """only must cannot can may should not no never limit* restrict* bound* between above below under over within
    fixed exactly requir* needs? available capacity max min maximum minimum also addition* moreover further* pouze jen
    iba len musi* (?:ne)?smi* (?:ne)?m[uo]z* (?:ne)?lze omez* obmedz* mezi medzi pod nad prave presne dispozici*
    kapacit* navic navyse"""
)
_NUMBER = _words(
    """[0-9]+ one two three four five six seven eight nine ten twelve twenty \\w{3,5}ty dozen hundred thousand
    jed(?:en|n[aou]) dv[ae] tri ctyri styri p[ae]t sest sede?m ose?m dev[ae]t des[ae]t sto tisic"""
)
# A number that counts nothing of the problem.
_NUMBERED = _words(
    """(?:problem|exercise|example|task|question|part|phase|step|page|section|homework|sheet|lecture|week)_[0-9]+
    (?:priklad|uloh[auy]|cviceni*|zadani*|varianta?|skupina|faz[eiy]|stran[aey])_[0-9]+
    \\w+_(?:points?|pts|marks?|bod*|b|iterations?|itera[ck]*|steps?|pivots?|kro[kc]*|phases?|decimal*)
    (?:[0-9]+|two|three|four)_variables"""
)
# A sentence may name a variable to say what it stands for, or to ask for its value.
_NAMING = _words(
    """denot* represent* stands?_for (?:number|amount|quantity|units|hours|tons|kilograms)_of find give determine
    state report compute (?:decision|basic)_variables? oznac* znaci* pocet pocty mnozstv* udava* urcete urcte najdete
    najdite naleznete uvedte"""
)
_VARIABLES = _words("variables? unknowns? pr[oe]menn* neznam[aeyo]*")
_AUXILIARY = _words(
    """(?:slack|surplus|artificial|auxiliary|dual|(?:non)?basic|entering|leaving)_variables?
    (?:pridat|pridav|dopln|pomocn|umel|dualn|(?:ne)?bazic|vstup|vystup)*_pr[oe]menn*"""
)
_FORBIDDEN = _words("cannot can_t (?:must|may|can|need|should)_not forbidden prohibited nesmi* nelze nem[uo]z* zakaz*")
_OBLIGED = _words("must shall only ha(?:s|ve)_to required allowed musi* pouze jen iba len")
# Such a sentence instructs the student.
_STUDENT = _words("you your students? answers? calculators? use using kalkul* odpove* pouzi*")
_ALTERING = _words("ignor* drop* omit* remov* replac* chang* revers* relax* add adding vynech* nahrad* zmen* prid[ae]*")
_PART = _words(
    """constraints? rows? inequalit* equations? objective coefficients? ob?med?zen* podmi[ne]* nerovn* ucelov*"""
)
# Words after which a formula may be anything but a constraint of this problem.
SCOPE = _words(
    """not no or either unless if when then add* drop* ignor* omit* remov* replac* instead chang* dual* whether answer
    slack* previous* point optional* ne neni nie neplati nebo alebo bud pokud jestlize ak kdyz prid* vynech* nahrad*
    zmen* zda ci bod bode bodu"""
)
_ANSWER = _words(
    """solution answer result optimum optimal* dual* form check verif* proof hint vert(?:ex|ices) modifi* alternativ*
    ri?eseni* vysled[eo]k tvar* zkouska skuska overeni* d[uo]kaz napoveda vrchol* or nebo alebo
    (?:problem|exercise|example|task|variant[a]?|priklad|uloha|cviceni*|skupina)_(?:[2-9]|[b-d])"""
)
# After the rows, these begin a further task with conditions of its own.
TASK = _words("find determine compute solve repeat what urc* najd* nalezn* vypoc* (?:vy)?ri?este")
# The `smallest index` and the `minimum ratio` are about pivots.
PIVOTING = _words("index* subscript* coefficient* koeficient* ratio podil* improvement increase")
SENSE = _words("(?:max|min)(?:im*)? largest greatest highest smallest lowest n[ae]jv(?:et|ac)si* n[ae]jmensi*")
# Words that only lead to a formula, or away from it.
LINK = _words(
    """given note recall that which whose where suppose assume assuming let consider also and have has satisf* holds?
    such so under over on of for to by using with find determine compute solve what we want wants wish subject be as
    is are must a i ze aby necht nech mejme majme uvazuj* predpoklad* plati* spln* kter[aeyo]* ktor[aeyo]* pro pre pri
    na za dan[aeyo]* zadan[aeyo]* urc* najd* nalezn* hled* hlad* vypoc* (?:vy)?ri?este pomoc[io]u? tak take dale
    byl[aoy]? bol[aoy]? nabyva* nadobud*"""
)
NOUN = _words(
    """an the this these its their it all following follows below linear program* problem lp model system set region
    feasible inequalit* equations? constraints? conditions? restrictions? values? possible total profit costs? revenue
    income objective function expression simplex method algorithm graphical* phase variables? numbers?
    (?:non)?negativity non attain* takes? defined described bounded optimal solutions? pairs? points? ones? among goal
    aim large small uloh* linearn* programov* soustav* sustav* nerovn* rovnic* podmi[ne]* omezen* omezuj* obmedz*
    ohranic* mnozin* pripustn* ri?eseni* hodnot* zisk* naklad* celkov* ucelov* funkc* vyraz* nasleduj* nasledov*
    simplexov* metod* grafick* tyto tieto techto tychto tuto teto tejto sve* svoj* promenn* premenn* nezapornost*
    cisl* oblast* je jsou su"""
)
# `x = number of chairs` says what x stands for.
LEGEND = _words("number amount quantity units hours pocet mnozstv*")


def spelt(tokens: Iterable[Token]) -> str:
    """The words and numbers in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", " ".join(token.text for token in tokens).lower())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def demand_in_label(label: Sequence[Token]) -> str | None:
    return "ask for whole numbers" if _INTEGRALITY.search(spelt(label)) else None


def demand_in_note(note: Sequence[Token], row: Sequence[Token]) -> str | None:
    """What a note behind a row may add to it. `(at most 40 hours)` only repeats a row that holds 40."""
    words = spelt(note)
    if _SIGN.search(words) and not re.search(r"\b(?:free|zero|voln.) \w{3}", words):
        return "state a sign"
    numbers = {token.text for token in note if token.kind == "number"} - {token.text for token in row}
    if numbers and (_COMPARISON.search(words) or _LIMIT.search(words)):
        return "state a constraint"
    return demand_in_label(note)


def demand_in_sentence(sentence: Sequence[Token], variables: Collection[str], story: bool) -> str | None:
    """What a sentence may add to the problem. In the `story` before a problem, numbers alone add nothing."""
    # `1.` and `(2)` number a task.
    words = _NUMBERED.sub("", re.sub(r"^[0-9]{1,2}\b", "", spelt(sentence)) if _is_item(sentence) else spelt(sentence))
    words = re.sub("ratio (?:test|rule)", "", words)
    if _INTEGRALITY.search(words):
        return "ask for whole numbers"
    if _SIGN.search(words):
        return "state a sign"
    named = any(_is_symbol(token, variables) for token in sentence) or _VARIABLES.search(_AUXILIARY.sub("", words))
    counted = _NUMBER.search(words)
    ruled = _FORBIDDEN.search(words) or (not story and _OBLIGED.search(words))
    if (ruled and not _STUDENT.search(words)) or (_ALTERING.search(words) and _PART.search(words)):
        return "state a constraint"
    if _COMPARISON.search(words) or ((named or counted) and _LIMIT.search(words)) or (named and counted):
        return "state a constraint"
    rest = [token for token in sentence if not _is_symbol(token, variables)]
    # A variable among no words is a row that has lost its relation.
    worded = any(token.kind == "name" and len(token.text) > 2 for token in rest)
    if named and not _NAMING.search(words) and not (worded and is_glue(rest)):
        return "say something about a variable"
    return "state a constraint" if not story and re.search(r"\b[0-9]", words) else None


def is_glue(tokens: Iterable[Token]) -> bool:
    """Whether these words cannot change the meaning of a formula next to them."""
    words = spelt(token for token in tokens if token.kind not in ("sense", "separator", "filler", "member"))
    return all(
        LINK.fullmatch(word) or NOUN.fullmatch(word) or SENSE.fullmatch(word)
        for word in words.replace("two phase", "").split()
    )


def is_routine(words: Sequence[Token]) -> bool:
    """Whether these words are only glue and numbering, as `Problem 2 (5 points). Solve the following` is."""
    return is_glue([Token("name", _NUMBERED.sub("", spelt(t for t in words if t.kind in ("name", "number"))), 0)])


def heading_matters(heading: str, among_rows: bool) -> bool:
    """Whether a heading may state a condition, or set the rows below it apart from those above."""
    words = [Token("name", heading, 0)]
    text = re.sub(r"non ?neg\w*|nezaporn\w*", "", spelt(words))
    if _INTEGRALITY.search(text) or _SIGN.search(text):
        return True
    return among_rows and (is_answer(words) or bool(SCOPE.search(text)))


def _is_symbol(token: Token, variables: Collection[str]) -> bool:
    """A variable, or what may be a mistyped one, such as `x1e4`."""
    if token.text in variables or (len(token.text) > 2 and token.text.lower() in variables):
        return token.text not in ("a", "A", "I", "z")
    return token.kind == "name" and bool(re.match(r"[xy]$|[a-z]\w*[0-9_]", token.text))


def _is_item(sentence: Sequence[Token]) -> bool:
    kinds = [token.kind for token in sentence[:3] if token.kind != "open"]
    return kinds[:1] == ["number"] and kinds[1:2] in ([], ["close"], ["period"])


def is_answer(words: Sequence[Token]) -> bool:
    return bool(_ANSWER.search(spelt(words)))
