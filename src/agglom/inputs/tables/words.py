"""Words that hint at what a column holds. They order the remedies to try, and decide no reading."""

import re

from agglom.inputs.cells.text import folded

_LARGER_AREAS = (
    "state|^st$|provin|^prov|prefec|^pref|country|^land$|bundesland|canton|^dep|^uf|estado|^ent|"
    "都道府県"
)
_IN_DEGREES = "(d[de].*|wgs.*|[0-9]*)"
_AXIS = "^{0}$|^{0}(coord|koord|wgs|utm|km|m$)|([ck]oord[a-z]*|point|geo|utm|pos|gps){0}$"
_HINTS = {
    "industry": "indus|naics|^sic|nace|isic|sector|secteur|sektor|setor|branch|activ|ativid|^wz|"
    "wirtschaftsz|cnae|^naf|^ape|scian|ateco|^sbi|^sni|categ|^type|^kind|^shop$|amenity|産業|業種|"
    "업종|행업|行业",
    "region": "region|regiao|county|district|kreis|gemeinde|gebiet|munic|commun|comun|^geo|guid|"
    "^area(code|name|id)?$|authority|^town|^city|^ags|insee|nuts|^lau|fips|^zip|tract|地域|市区町村|지역|시군구|地区|"
    + _LARGER_AREAS,
    "larger area": _LARGER_AREAS,
    "plants": "estab|^est$|^etab|plant|^firm|betrieb|niederlass|units?$|unidad|unita|business|"
    "enterpr|empresa|^counts?$|^n$|anzahl|^number$|事業所|사업체",
    "employment": "^emp$|^empl|employ|^jobs?$|worker|staff|beschaft|salari|ocupad|"
    "addetti|従業|종사자",
    "value": "value|valor|valeur|wert|gdp|income|^pib|^bip|percapita|perhead",
    "no industry": "^(total|all)?(emp|employment|employees|jobs|workers|staff|pop|population|"
    "inhabitants|einwohner|bevolkerung|poblacion|populacao|habitants|households|flache|areakm2|"
    "payroll|wages|turnover|gdp|income|人口|従業者数)(total)?[0-9]*$",
    "per head": "percapita|perhead|perinhab|hab$",
    "year": "year|jahr|^ann|^ano|date|period|time|年",
    "lon": rf"longitud|lng|^(geo|gps)?long?{_IN_DEGREES}$|lon$|^east(ing)?$|^ost(wert)?$|経度|경도|"
    + _AXIS.format("x"),
    "lat": rf"latitud|^(geo|gps)?lat{_IN_DEGREES}$|lat$|^north(ing)?$|^nord(wert)?$|緯度|위도|"
    + _AXIS.format("y"),
    "id": "id$|^id|number$|no$|nr$|siret|name$",
    "name": "name|^nom|label|title|descr|bezeich",
    "total": "^total|total$|^all|^any$|gesamt|^ensemble|^tous|^todos|^t$|合計|総数|総計",
}
_HINTS |= {"x": _HINTS["lon"], "y": _HINTS["lat"]}


def is_telling(name: str) -> bool:
    return any(suggests(name, meaning) for meaning in _HINTS)


def suggests(name: str, meaning: str) -> bool:
    return meaning in _HINTS and bool(re.search(_HINTS[meaning], folded(name)))
