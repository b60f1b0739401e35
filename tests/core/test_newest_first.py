"""Readers that wait for one computation."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from app.core.newest_first import NewestFirst
from tests.services import wait_for


def queue_up(times, fails=()):
    """The first is computing while the others arrive. Gives their answers, and who computed."""
    shared, started, release, computed = NewestFirst(), Event(), Event(), []

    def ask(opened):
        def compute():
            computed.append(opened)
            started.set()
            release.wait(30)
            return 1 / 0 if opened in fails else opened

        return shared.get("pump", opened, compute)

    with ThreadPoolExecutor(len(times)) as pool:
        answers = [pool.submit(ask, times[0])]
        started.wait(30)
        answers += [pool.submit(ask, each) for each in times[1:]]
        wait_for(lambda: len(shared._queues["pump"].present) == len(times))
        release.set()
    assert not shared._queues
    return answers, computed


def test_the_latest_reader_answers_for_all_and_no_one_gets_an_older_answer():
    answers, computed = queue_up([2, 1, 3, 5, 4])
    first, earliest, *later = (each.result() for each in answers)
    assert (first, later, computed) == (2, [5, 5, 5], [2, 5])
    assert earliest in (2, 5)


def test_a_failure_is_its_readers_own():
    answers, computed = queue_up([1, 2, 3], fails=[3])
    with pytest.raises(ZeroDivisionError):
        answers[2].result()
    assert (answers[1].result(), computed) == (2, [1, 3, 2])
