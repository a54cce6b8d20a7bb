"""Shops and runs in a file, which any Redis or Valkey can take back, whatever its version.

The file is gzipped JSON, a record to a line. Stored values are copied as they are, in URL-safe Base64.
"""

import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from jsp.model.errors import InputError
from runlog import keys, streams
from runlog.reader import RunReader
from runlog.rebuilding import rebuild_run, rebuild_shop, stored_runs, stored_shops


class _Record(BaseModel):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")


class _Heading(_Record):
    format: Literal["hicats-backup"]
    version: Literal[1]
    mappings: list[tuple[bytes, bytes]]


class _StoredRun(_Record):
    id: str = Field(pattern="^[0-9a-f]+$")
    events: list[bytes] = Field(min_length=1)
    problem: bytes
    parent_plan: bytes | None
    plans: dict[int, bytes]
    checkpoints: dict[int, bytes]


class _StoredShop(_Record):
    shop: str = Field(pattern="^[0-9a-f]+$")
    events: dict[int, bytes] = Field(min_length=1)
    definitions: dict[int, bytes] = Field(min_length=1)
    problems: dict[int, bytes]
    plans: dict[int, bytes]


_BESIDE_A_SHOP: tuple[keys.ShopPart, ...] = "definitions", "problems", "plans"
_STORED: TypeAdapter[_StoredRun | _StoredShop] = TypeAdapter(_StoredRun | _StoredShop)


def back_up(reader: RunReader, file: IO[bytes]) -> int:
    """Write every shop and run, each as of one moment, and the remembered mappings. Returns how many runs."""
    mappings = list(reader.connection.redis.hgetall(keys.MAPPINGS).items())
    count = 0
    with gzip.GzipFile("", "wb", 6, file) as packed:
        heading = _Heading(format="hicats-backup", version=1, mappings=mappings)
        packed.write(heading.model_dump_json().encode() + b"\n")
        # Shops come first, so that a restore finds each run's shop there to list it in.
        for shop in filter(None, (_dump_shop(reader, shop_id) for shop_id in stored_shops(reader))):
            packed.write(shop.model_dump_json().encode() + b"\n")
        for run_id in stored_runs(reader):
            if run := _dump(reader, run_id):
                packed.write(run.model_dump_json().encode() + b"\n")
                count += 1
    return count


def restore(reader: RunReader, path: Path) -> tuple[int, int]:
    """Add the shops, runs and mappings that are missing. Counts the runs added, and those that were there.

    Raises
    ------
    InputError
        If the file is not a whole backup. Nothing is written then.
    """
    count = sum(isinstance(record, _StoredRun) for record in _read(path))
    added = 0
    for record in _read(path):
        if isinstance(record, _StoredRun):
            added += _load(reader, record)
            rebuild_run(reader, record.id)
        elif isinstance(record, _StoredShop):
            _load_shop(reader, record)
            rebuild_shop(reader, record.shop)
        else:
            for headings, mapping in record.mappings:
                reader.connection.redis.hsetnx(keys.MAPPINGS, headings, mapping)
    return added, count - added


def _dump(reader: RunReader, run_id: str) -> _StoredRun | None:
    stream, problem, parent_plan, *hashes = reader.connection.transition("dump", run_id, even_if_full=True)
    if not stream:  # Deleted a moment ago.
        return None
    plans, checkpoints = map(_by_id, hashes)
    return _StoredRun(
        id=run_id,
        events=[event for _, (_, event) in stream],
        problem=problem,
        parent_plan=parent_plan,
        plans=plans,
        checkpoints=checkpoints,
    )


def _load(reader: RunReader, run: _StoredRun) -> bool:
    redis = reader.connection.redis
    if redis.exists(keys.of_run(run.id, "events")):
        return False
    transaction = redis.pipeline()
    for number, event in enumerate(run.events, 1):
        transaction.xadd(keys.of_run(run.id, "events"), {"event": event}, f"0-{number}")
    transaction.set(keys.of_run(run.id, "problem"), run.problem)
    if run.parent_plan:
        transaction.set(keys.of_run(run.id, "parent-plan"), run.parent_plan)
    if run.plans:
        transaction.hset(keys.of_run(run.id, "plans"), mapping=run.plans)
    if run.checkpoints:
        transaction.hset(keys.of_run(run.id, "checkpoints"), mapping=run.checkpoints)
    transaction.execute()
    return True


def _dump_shop(reader: RunReader, shop_id: str) -> _StoredShop | None:
    stream, *hashes = reader.connection.transition("dump_shop", shop_id, *_BESIDE_A_SHOP, even_if_full=True)
    if not stream:
        return None
    events = {streams.number(entry_id): event for entry_id, (_, event) in stream}
    return _StoredShop(
        shop=shop_id, events=events, **dict(zip(_BESIDE_A_SHOP, map(_by_id, hashes), strict=True))
    )


def _by_id(flat: list[bytes]) -> dict[int, bytes]:
    return dict(zip(map(int, flat[::2]), flat[1::2], strict=True))


def _load_shop(reader: RunReader, shop: _StoredShop) -> None:
    redis = reader.connection.redis
    if redis.exists(keys.of_shop(shop.shop, "events")):
        return
    transaction = redis.pipeline()
    for number, event in shop.events.items():
        transaction.xadd(keys.of_shop(shop.shop, "events"), {"event": event}, f"0-{number}")
    for part in _BESIDE_A_SHOP:
        if values := getattr(shop, part):
            transaction.hset(keys.of_shop(shop.shop, part), mapping=values)
    transaction.execute()


def _read(path: Path) -> Iterator[_Heading | _StoredRun | _StoredShop]:
    try:
        with gzip.open(path) as lines:
            yield _Heading.model_validate_json(lines.readline())
            yield from map(_STORED.validate_json, lines)
    except (EOFError, gzip.BadGzipFile, ValidationError, zlib.error) as error:
        raise InputError(f"{path} is damaged, or is not a backup that this release can read.") from error
