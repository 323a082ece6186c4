"""Makes the phones that were never recorded, from the speaker's nearest ones.

The target model says how the wanted sound differs from the recorded one, and the copy's spectral
envelope is changed by just that much. What the model cannot predict stays, and so it is still this
person's speech. No other speaker's units are used. Missing diphones are left to the runtime's
envelope filter, since making them in this way too measured no clearer.
"""

from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.context import PHONE
from sayso.builder.model.network import TargetModel
from sayso.builder.model.tables import phone_distances
from sayso.builder.phone_table import POINT_SIZE, PhoneTable
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.errors import SaysoError

_COPIES = 12
_SPECTRAL = np.arange(5 * POINT_SIZE).reshape(5, POINT_SIZE)[:, :-1]  # the cepstra and energy


@dataclass(frozen=True)
class Completed:
    phones: PhoneTable  # the recorded ones, and then the stand-ins
    origins: Ints  # the recorded row of each
    changes: Floats  # [stand-in, point, (cepstra, energy)], on the features' scales


def unrecorded_phones(phones: PhoneTable, n_phones: int) -> Ints:
    has = np.zeros((n_phones, 2), int)
    np.add.at(has, phones.ids, phones.usable)
    if not has[0].all():
        raise SaysoError("No clip has silence around its speech; leave a tenth of a second.")
    return np.flatnonzero(~has.all(axis=1))


def as_recorded(phones: PhoneTable) -> Completed:
    return Completed(phones, np.arange(len(phones.ids)), np.zeros((0, *_SPECTRAL.shape)))


def add_stand_ins(
    phones: PhoneTable, missing: Ints, model: TargetModel, phone_set: PhoneSet
) -> Completed:
    whole = phones.usable.all(axis=1)
    recorded = np.unique(phones.ids[whole])
    nearest = recorded[phone_distances(phone_set)[missing][:, recorded].argmin(axis=1)]
    donors = [np.flatnonzero(whole & (phones.ids == phone))[:_COPIES] for phone in nearest]
    origins = np.concatenate(donors)
    copies = phones.take(origins)
    before, _ = model.predict(copies.contexts)
    copies.contexts[:, PHONE] = np.repeat(missing, list(map(len, donors)))
    changes = (model.predict(copies.contexts)[0] - before)[:, _SPECTRAL]
    copies.values[:, _SPECTRAL] += changes
    origins = np.r_[np.arange(len(phones.ids)), origins]
    return Completed(PhoneTable.join([phones, copies]), origins, changes)
