import hashlib
import json
from typing import Any

from django.db import transaction

from demarc.core import yamlfile
from demarc.core.effects import Effect, announce, warn
from demarc.core.errors import BadFile, Fault, Refusal
from demarc.core.yamlfile import Placed
from demarc.tariffs import files
from demarc.tariffs.doubts import doubts
from demarc.tariffs.files import Document
from demarc.tariffs.models import Proposal, Revision, Tariff


def check_tariff(*, text: str, name: str) -> Document:
    """The file as a whole document. Raises BadFile with every fault in it."""
    return resolve_tariff(yamlfile.parse(text, name=name))


def resolve_tariff(file: Placed) -> Document:
    def find(tariff_id: str) -> Document | None:
        # A file that extends its own id builds on the shipped text, not on its last revision.
        stored = (
            None if tariff_id == file.get("id") else Tariff.objects.filter(pk=tariff_id).first()
        )
        return json.loads(stored.current.document) if stored else files.shipped(tariff_id)

    return files.resolve(file, find)


def load_tariff(*, text: str, name: str, by: Any = None) -> Revision:
    """Store a file as its tariff's current revision. Loading the same file again adds nothing."""
    return store_tariff(document=check_tariff(text=text, name=name), source=text, by=by)


@transaction.atomic
def store_tariff(*, document: Document, source: str, by: Any = None) -> Revision:
    stored = json.dumps(document)
    digest = hashlib.sha256(stored.encode()).hexdigest()
    fixed = {key: document[key] for key in ("jurisdiction", "time_zone")}
    tariff, _ = Tariff.objects.select_for_update().get_or_create(id=document["id"], defaults=fixed)
    if faults := [
        Fault(yamlfile.locate(document, [key]), f"{key} cannot change; give the file a new id")
        for key, value in fixed.items()
        if getattr(tariff, key) != value
    ]:
        raise BadFile(faults)
    if tariff.digest == digest:
        announce(Effect(f"{tariff.current} already says this. Nothing is loaded."))
        return tariff.current
    tariff.name, tariff.digest = document["name"], digest
    tariff.revision = Revision.objects.create(
        tariff=tariff,
        number=tariff.revisions.count() + 1,
        source=source,
        document=stored,
        digest=digest,
        loaded_by=by,
    )
    tariff.save()
    announce(Effect(f"{tariff.revision} is loaded."))
    for caution in cautions(document):
        warn(caution)
    return tariff.revision


def propose_tariff(*, text: str, name: str) -> Proposal:
    document = check_tariff(text=text, name=name)
    current = Tariff.objects.filter(pk=document["id"]).first()
    against = current.digest if current else ""
    announce(Effect("The file has no faults. Nothing is loaded until you say so."))
    return Proposal.objects.create(
        tariff_id=document["id"], name=name[-200:], source=text, against=against
    )


@transaction.atomic
def load_proposal(*, proposal: Proposal, by: Any = None) -> Tariff:
    if Tariff.objects.filter(pk=proposal.tariff_id).exclude(digest=proposal.against).exists():
        raise Refusal(
            "Another revision has been loaded since this file was uploaded. Upload it again."
        )
    tariff = load_tariff(text=proposal.source, name=proposal.name, by=by).tariff
    proposal.delete()
    return tariff


def cautions(document: Document) -> list[str]:
    """What whoever loads a valid file should still look at."""
    found = doubts(files.build(document))
    if missing := ", ".join(_unsupplied(document)):
        found.append(f"Still to be supplied: {missing}. What needs one is refused until it is.")
    return found


def _unsupplied(document: Document) -> list[str]:
    optional = files.wanted_names(document, "rate_cap|company_percent")
    missing = (name for name in files.wanted_names(document) if name not in document["supplied"])
    return [name + " (optional)" * (name in optional) for name in missing]


def load_shipped() -> None:
    """Load each shipped tariff that is not there. One that is there is the company's to revise."""
    for tariff_id in set(files.SHIPPED) - set(Tariff.objects.values_list("pk", flat=True)):
        source = yamlfile.read_text(files.DATA / f"{tariff_id}.yaml")
        store_tariff(document=files.shipped(tariff_id) or {}, source=source)
