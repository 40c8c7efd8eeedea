"""An action: a form, a permission and one call to a service.

Every change of state is one. It runs only on POST, only once however often its form is sent, and,
if it `previews`, only after the person has seen exactly the effects that it then has.
"""

import hashlib
import secrets
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.template.response import TemplateResponse

from demarc.core import effects
from demarc.core.blocks import Block, Callout, Money, Noted, Row, Table, Total
from demarc.core.effects import Effect
from demarc.core.errors import BadFile, Refusal
from demarc.core.exports import download
from demarc.core.models import Submission
from demarc.core.ui.fields import MomentField
from demarc.core.ui.html import Locator, blocks_html

Subject = TypeVar("Subject")

_MOST_FAULTS_SHOWN = 200


class Action(forms.Form, Generic[Subject]):
    slug: ClassVar[str]
    label: ClassVar[str]
    permission: ClassVar[str]
    intro: ClassVar[str] = ""
    # What its subject must have, for the person who reaches it where it does not apply.
    needs: ClassVar[str] = ""
    previews: ClassVar[bool] = False
    grave: ClassVar[bool] = False
    prominent: ClassVar[bool] = False
    # Whether a carrier's own people may do it, given the permission.
    for_carriers: ClassVar[bool] = False
    # The fields that a carrier's people are not offered.
    staff_only: ClassVar[Sequence[str]] = ()
    # Its subject is gone afterwards, so the person goes on to the list.
    deletes: ClassVar[bool] = False
    # A starter file, which `?template` downloads.
    template_file: ClassVar[Callable[[], tuple[str, bytes]] | None] = None
    # Long work that is safe to repeat commits as it goes, and so holds no lock throughout.
    atomic: ClassVar[bool] = True
    # The service, and the argument by which it takes the subject. The fields are its other ones.
    calls: ClassVar[tuple[Callable[..., object], str]]
    # The subject's statuses in which the action is offered; none means always.
    statuses: ClassVar[Sequence[str]] = ()

    def __init__(self, subject: Subject, user: Any, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        self.subject = subject
        self.user = user
        self.prepare()
        if user.carrier_id:
            self.drop(*self.staff_only)

    @classmethod
    def allows(cls, user: Any) -> bool:
        return bool(user.has_perm(cls.permission) and (cls.for_carriers or not user.carrier_id))

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        """Whether to offer the action. The service decides whether it is allowed."""
        return not cls.statuses or getattr(subject, "status", None) in cls.statuses

    def prepare(self) -> None:
        """Fit choices and initial values to the subject."""

    def background(self) -> Iterable[Block]:
        """What the person should have in view while filling in the form."""
        return ()

    def perform(self) -> object:
        """Call the service. Return a record or an address to go to, or None to go back."""
        service, name = self.calls
        return service(**({name: self.subject} if name else {}), by=self.user, **self.arguments())

    def arguments(self) -> dict[str, Any]:
        """What was filled in. A form's `amount`, in dollars, is a service's `cents`."""
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        return {"cents" if name == "amount" else name: value for name, value in given.items()}

    def start_with(self, **values: Any) -> None:
        for name, value in values.items():
            self.fields[name].initial = value

    def drop(self, *names: str) -> None:
        for name in names:
            self.fields.pop(name, None)

    def in_zone(self, zone: str) -> None:
        """Read the form's times in a time zone, and say so."""
        for moment in self.fields.values():
            if isinstance(moment, MomentField):
                moment.zone, moment.help_text = (
                    zone,
                    f"{zone.partition('/')[2].replace('_', ' ')} time.",
                )

    def head(self, name: str, heading: str) -> None:
        """Put a heading above a field."""
        self.fields[name].section = heading  # type: ignore[attr-defined]

    def offer(self, name: str, choices: Any, label: Callable[[Any], str] | None = None) -> None:
        """Set a field's choices, or its queryset and how each record reads."""
        chooser = self.fields[name]
        kind = "queryset" if isinstance(chooser, forms.ModelChoiceField) else "choices"
        if label:
            chooser.label_from_instance = label  # type: ignore[attr-defined]
        setattr(chooser, kind, choices)

    def refuse(self, refusal: Refusal) -> None:
        for each in (refusal, *refusal.others):
            name = "amount" if each.field == "cents" else each.field
            shown = name in self.fields and not self.fields[name].widget.is_hidden
            self.add_error(name if shown else None, forms.ValidationError(str(each), "refused"))


@dataclass(frozen=True)
class Secret:
    """A result that is shown once and stored nowhere."""

    title: str
    text: str


@dataclass
class Stage:
    """Where an action is shown: the admin or the portal."""

    template: str
    back: str
    locate: Locator
    context: dict[str, Any] = field(default_factory=dict)
    staff: bool = True


class _EffectsChanged(Exception):
    pass


def run_action(
    request: HttpRequest, kind: type[Action[Any]], subject: Any, stage: Stage
) -> HttpResponseBase:
    if not kind.allows(request.user):
        raise PermissionDenied
    if "template" in request.GET and kind.template_file:
        return download(*kind.template_file())
    posted = request.method == "POST"
    token = request.POST.get("_token", "").replace("\0", "")[:64]
    if posted and (earlier := Submission.objects.filter(token=token).first()):
        return _already_done(request, earlier.location or stage.back)
    if not posted and not kind.applies(subject):
        why = f" It needs {kind.needs}." * bool(kind.needs)
        messages.warning(request, f"“{kind.label}” does not apply to {subject} as it stands.{why}")
        return HttpResponseRedirect(stage.back)

    if posted:
        form = kind(subject, request.user, request.POST, request.FILES)
    else:
        form = kind(subject, request.user, initial=request.GET.dict())
    shown: list[Block] = []
    seen, key = "", getattr(subject, "pk", None)
    if posted and form.is_valid():
        try:
            if not kind.previews or "_confirm" in request.POST:
                try:
                    return _commit(request, form, token, stage)
                except _EffectsChanged:
                    shown.append(Callout("The result is not what you saw. Check it again.", "warn"))
            foreseen = _visible(effects.preview(form.perform), stage)
            shown += effect_blocks(foreseen)
            seen = _digest(foreseen)
        except BadFile as bad:
            form.add_error(None, "The file was not used. Mend these faults and send it again.")
            shown.append(fault_table(bad))
        except Refusal as refusal:
            form.refuse(refusal)
        if isinstance(subject, Model):
            # The database is rolled back, but the record in hand still holds what was done to it.
            subject = form.subject = type(subject)._base_manager.filter(pk=key).first() or subject

    if form.errors:
        # A browser does not keep a chosen file, and an optional one would be lost unnoticed.
        for name in form.files.keys() & form.fields.keys() - form.errors.keys():
            if not form.fields[name].required:
                form.add_error(name, "Choose the file again.")
    context = {
        **stage.context,
        "title": kind.label,
        "subject": subject,
        "form": form,
        "token": token or secrets.token_urlsafe(24),
        "seen": seen,
        "back": stage.back,
        "outcome": blocks_html(shown, request, stage.locate),
        "background": blocks_html(form.background(), request, stage.locate),
    }
    return TemplateResponse(request, stage.template, context)


def effect_blocks(foreseen: Sequence[Effect]) -> list[Block]:
    """Effects as a person reads them before agreeing."""
    warnings: list[Block] = [Callout(e.text, "warn") for e in foreseen if e.warning]
    events: list[Row] = [[e.text] for e in foreseen if e.cents is None and not e.warning]
    priced = [effect for effect in foreseen if effect.cents is not None]
    amounts: list[Row] = [[Noted(e.text, e.working), e.clause, Money(e.cents or 0)] for e in priced]
    if len(priced) > 1 and not any(effect.estimate for effect in priced):
        amounts.append(Total(["Total", "", Money(sum(e.cents or 0 for e in priced))]))
    return [
        *warnings,
        Table("What will happen", [""], events),
        Table("Charges and credits", ["Item", "Clause", ">Amount"], amounts, empty="None now."),
    ]


def fault_table(bad: BadFile) -> Table:
    rows = [[fault.place, fault.message] for fault in bad.faults[:_MOST_FAULTS_SHOWN]]
    hidden = len(bad.faults) - len(rows)
    return Table("Faults", ["Where", "What"], rows, note=f"And {hidden:,} more." if hidden else "")


def _commit(request: HttpRequest, form: Action[Any], token: str, stage: Stage) -> HttpResponseBase:
    with transaction.atomic() if form.atomic else nullcontext(), effects.listening() as heard:
        submission, first = Submission.objects.get_or_create(token=token or secrets.token_urlsafe())
        if not first:
            return _already_done(request, submission.location or stage.back)
        result = form.perform()
        done = _visible(heard, stage)
        if form.previews and request.POST.get("_seen") != _digest(done):
            raise _EffectsChanged
        location = stage.locate(result) if isinstance(result, Model) else result
        submission.location = location if location and isinstance(location, str) else stage.back
        submission.save()
    if isinstance(result, Secret):
        context = {
            **stage.context,
            "title": result.title,
            "secret": result.text,
            "back": stage.back,
        }
        return TemplateResponse(
            request, stage.template, context, headers={"Cache-Control": "no-store"}
        )
    events = [effect.text for effect in done if effect.cents is None and not effect.warning]
    if events or not isinstance(result, str):
        messages.success(request, _summary(events))
    for effect in done:
        if effect.warning and not form.previews:
            messages.warning(request, effect.text)
    return HttpResponseRedirect(submission.location)


def _summary(events: Sequence[str]) -> str:
    told = [text if text.endswith((".", "?", "!")) else f"{text}." for text in events[:3]]
    more = [f"And {len(events) - 3:,} more."] * (len(events) > 3)
    return " ".join(told + more) or "Done."


def _already_done(request: HttpRequest, location: str) -> HttpResponseBase:
    messages.info(request, "That form had been sent already. Nothing was done twice.")
    return HttpResponseRedirect(location)


def _visible(heard: Sequence[Effect], stage: Stage) -> list[Effect]:
    return [effect for effect in heard if stage.staff or not effect.internal]


def _digest(heard: Sequence[Effect]) -> str:
    return hashlib.sha256(repr(list(heard)).encode()).hexdigest()
