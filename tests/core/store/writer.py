"""A process that writes to a ship file, for the blackout tests to kill or starve."""

import itertools
import os
import signal
import sys
from pathlib import Path

from core.common.errors import Refusal
from core.ship.records import Entry, Machine, Part, Settings, Ship
from core.store.files import Lock
from core.store.shipfile import ShipFile


def ship(name, entries):
    log = tuple(
        Entry("Main", "Valve", 1, n, "inspected", remarks=name * 20, id=n + 1)
        for n in range(entries)
    )
    return Ship(
        Settings(name), (Machine("Main", 9000),), (Part("Valve", stock=entries),), entries=log
    )


OLD, NEW = ship("old", 300), ship("new", 2000)


def limit_files(size, fatal):
    import resource

    signal.signal(signal.SIGXFSZ, signal.SIG_DFL if fatal else signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def main(path, how, size="0"):
    if how == "unprivileged":
        os.chdir(Path(path).parent)
        if os.geteuid() == 0:  # root may write anywhere
            os.setuid(65534)
        Lock(Path(Path(path).name))
    elif how == "export":
        from core.export import write_setup

        limit_files(int(size), fatal=False)
        write_setup(OLD, path)
    elif how == "forever":
        with ShipFile(path) as file:
            print("ready", flush=True)
            for each in itertools.cycle((NEW, OLD)):
                file.save(each)
    elif how == "reopen":
        print("ready", flush=True)
        while True:
            with ShipFile(path) as file:
                for each in (NEW, OLD, NEW):
                    file.save(each)
                file.back_up()
            ShipFile(path, OLD).close()
    else:
        with ShipFile(path) as file:
            limit_files(int(size), fatal=how == "die")
            file.save(NEW)
    print("saved")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except Refusal as refusal:
        print(refusal.message.replace("saved", "kept"))
