"""Real text by language: the Debian Administrator's Handbook, and GTK's translations."""

import gettext
import html
import re
import sys
from collections.abc import Iterator
from pathlib import Path

HANDBOOK = Path("/usr/share/doc/debian-handbook/html")
CATALOGUES = ("gtk30", "gtk30-properties", "glib20")
DOCUMENT_BYTES = 4096
MOST_DOCUMENTS = 64

# Each language's edition of the handbook, or else its catalogues, and the letters of its script.
LANGUAGES = {
    "English": ("en-US", "a-z"),
    "French": ("fr-FR", "a-zà-ÿ"),
    "Polish": ("pl", "a-zó-ż"),
    "Vietnamese": ("vi", "a-zà-ư\u1ea0-\u1ef9"),
    "Russian": ("ru-RU", "\u0400-\u04ff"),
    "Greek": ("el", "\u0370-\u03ff"),
    "Hebrew": ("he", "\u0590-\u05ff"),
    "Arabic": ("ar-MA", "\u0600-\u06ff"),
    "Hindi": ("hi", "\u0900-\u097f"),
    "Thai": ("th", "\u0e00-\u0e7f"),
    "Korean": ("ko", "\uac00-\ud7a3"),
    "Japanese": ("ja-JP", "\u3040-\u30ff\u4e00-\u9fff"),
    "Chinese": ("zh-CN", "\u4e00-\u9fff"),
}


def _paragraphs(edition: str) -> Iterator[str]:
    for page in sorted((HANDBOOK / edition).glob("*.html")):
        for body in re.findall(r'<div class="para">(.*?)</div>', page.read_text("utf-8"), re.S):
            yield html.unescape(re.sub("<[^>]*>", "", body))


def _messages(locale: str) -> Iterator[str]:
    for domain in CATALOGUES:
        catalogue = gettext.translation(domain, "/usr/share/locale", [locale])
        yield from (text for key, text in vars(catalogue)["_catalog"].items() if key)


def _lines(language: str) -> Iterator[str]:
    """Those that are translated, and of whose characters 70% are the script's letters."""
    source, letters = LANGUAGES[language]
    untranslated = set() if language == "English" else set(_paragraphs("en-US"))
    for text in dict.fromkeys(_paragraphs(source) if "-" in source else _messages(source)):
        line = " ".join(text.split())
        in_script = len(re.findall(f"[{letters}]", line, re.I))
        if line and text not in untranslated and in_script >= 0.7 * len(line):
            yield line


def documents(language: str) -> list[str]:
    """Each has DOCUMENT_BYTES of UTF-8, less any character that would be cut."""
    text = "\n".join(_lines(language)).encode()
    count = min(MOST_DOCUMENTS, len(text) // DOCUMENT_BYTES)
    if count == 0:
        sys.exit(f"There is no text in {language}. bench/run.sh installs its packages.")
    return [
        text[i * DOCUMENT_BYTES : (i + 1) * DOCUMENT_BYTES].decode(errors="ignore")
        for i in range(count)
    ]
