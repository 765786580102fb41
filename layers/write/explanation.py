"""Says what a run assumed and what its interval means, in the same words for every front end."""

from __future__ import annotations

from collections.abc import Iterator

from ...cos_engine.frontend import assumed, number, pairs, rounded
from ..figures import HARVEST
from ..language import tr, translate
from .outcome import Outcome
from .species import species_title


def shared_error(run: Outcome) -> float:
    """Return the error that all plots were taken to share, in percent."""
    return assumed(run.loss)[0]


def basis(run: Outcome) -> str:
    """Say that the figures rest on a stand map, if they do."""
    facts = run.fitted.facts
    if not facts.stand_count:
        return ""
    if facts.plot_count or run.loss.receipts or facts.is_portable:
        return tr("The figures rest on a stand map ({evidence}).", evidence=run.fitted.evidence)
    return tr(
        "The figures rest on the stand map alone ({evidence}); nothing was measured in the field.",
        evidence=run.fitted.evidence,
    )


def coverage(run: Outcome) -> str:
    """Say which errors the interval covers, and which it does not."""
    settings, loss = run.settings, run.loss
    damage = (loss.totals.budget["damage"] > 0, tr("errors in the share that fell"))
    # Where all is hauled, the receipts tell what fell, and the budget has no part for the shares.
    is_any_lying = not loss.receipts or any(loss.median[loss.receipts.lot < 0] > 0)
    facts = run.fitted.facts
    covered = [tr("the plots' sampling")] * _has_plots(run)
    covered += [tr("the stand map's errors")] * bool(facts.stand_count)
    covered.append(tr("what the raster cannot tell"))
    left_out = [tr("errors in the outlines")]
    for is_covered, text in (
        *[damage] * is_any_lying,
        (settings.growth or facts.growth is not None, tr("growth since the volumes were found")),
        *[(shared_error(run), tr("a bias that all plots share"))] * _has_plots(run),
    ):
        (covered if is_covered else left_out).append(text)
    if run.loss.receipts:
        covered.append(tr("errors of the receipts"))
    left_out += dict.fromkeys(translate(it.not_covered) for it in run.figures)
    return tr(
        "The interval covers: {covered}. It does not cover: {left_out}.",
        covered="; ".join(covered),
        left_out="; ".join(filter(None, left_out)),
    )


def budget(run: Outcome) -> list[tuple[str, float]]:
    """List each source of the total's uncertainty with its share of the variance."""
    rest = tr("Plots, raster and receipts") if run.loss.receipts else tr("Plots and raster")
    rest = rest if _has_plots(run) or run.loss.receipts else tr("Single stands and raster")
    titles = (rest, tr("Damage shares"), tr("Growth and shared error"), tr("Stand map's bias"))
    return list(zip(titles, run.loss.totals.budget.values()))


def advice(run: Outcome) -> str:
    """Say what would narrow the total's interval most."""
    shares = run.loss.totals.budget
    return {
        "plots": tr("More receipts, more exact ones or more plots would narrow the interval most.")
        if run.loss.receipts
        else tr("More field plots would narrow the interval most."),
        "register": tr("More field plots would narrow the interval most.")
        if run.fitted.facts.plot_count
        else tr("Field plots would narrow the interval most: they correct the stand map."),
        "damage": tr("A closer survey of the damage would narrow the interval most."),
        "shared": tr(
            "Receipts for finished lots would narrow the interval most, or fresh plots with "
            "checked volumes."
        ),
    }[max(shares, key=shares.__getitem__)]


def assumptions(run: Outcome) -> Iterator[str]:
    """Say what the run assumed, in plain sentences that tell of no single owner's timber."""
    settings, facts = run.settings, run.fitted.facts
    yield _about_damage(run)
    if facts.stand_count:
        bias = rounded(facts.stand_bias)
        yield basis(run)
        yield tr("The stand map's volumes may be off together, by up to {bias}%.", bias=bias)
    if facts.growth is not None:
        words = {"mean": number(facts.growth, 1), "year": settings.storm_year or tr("the storm")}
        yield tr("The volumes were grown up to {year}, by {mean}% on average.", **words)
    elif settings.growth:
        growth = rounded(settings.growth)
        yield tr("The forest grew by {growth}% since its volumes were found.", growth=growth)
    else:
        yield tr("The forest has not grown since its volumes were found.")
    if (error := shared_error(run)) and facts.stand_count:
        yield tr("All volumes may be off together by a further {error}%.", error=rounded(error))
    elif error:
        yield tr("All plots' volumes may be off together, by up to {error}%.", error=rounded(error))
    elif _has_plots(run):
        yield tr("The plots' volumes have no common bias.")
    if HARVEST.is_wanted(settings):
        percent = rounded(100 * (settings.harvest_factor or 1))
        yield tr("The harvest is {percent}% of the fallen volume.", percent=percent)
    if run.loss.value is not None:
        named = pairs(settings.prices)
        rest = tr("All others") * (len(named) > 1)
        prices = "; ".join(
            f"{species_title(name) or rest} {price} {settings.currency}".strip()
            for name, price in named.items()
        )
        yield tr("Prices per {unit}: {prices}.", unit=run.harvest_unit, prices=prices)
    if run.loss.receipts:
        yield tr(
            "Receipts for finished lots ({count}) correct all figures; each may be off by up to "
            "{error}%.",
            count=number(len(run.loss.receipts.names)),
            error=rounded(settings.hauled_error),
        )
    if settings.load_volume_field or settings.finished_field:
        yield tr("The loads of unfinished lots count as hauled, but correct no figure.")
    if run.fitted.description:
        yield tr("The saved model: {description}", description=run.fitted.description)


def _has_plots(run: Outcome) -> bool:
    return bool(run.fitted.facts.plot_count or not run.fitted.facts.stand_count)


def _about_damage(run: Outcome) -> str:
    """Say where the share of the volume that fell was taken from."""
    field, classes = run.settings.damage_field, run.settings.damage_classes
    if not field:
        return tr("Every tree in the polygons fell.")
    if classes:
        return tr(
            "The percent that fell follows the classes in “{field}”: {classes}.",
            field=field,
            classes=classes,
        )
    _, were_shares = assumed(run.loss)
    if were_shares:
        return tr(
            "What fell is in “{field}”, read as shares from 0 to 1, not as percent.", field=field
        )
    return tr("The percent that fell is in “{field}”.", field=field)
