"""The commands that set Excel up: the template and the add-in."""

import os
from argparse import Namespace
from dataclasses import replace

from .._errors import JelsError, Notice
from .options import read_options
from .output import check_output, warn


def template(options: Namespace) -> int:
    from .._addin.template import example_inputs, write_template
    from .._read.inputs import read_inputs, read_rate_files

    check_output(options.output, (".xlsx",), [*options.rates, options.lanes])
    if os.path.lexists(options.output) and not options.force:
        raise JelsError(
            f"{options.output} exists, and may hold your inputs. Choose another name, or add --force."
        )
    reading = read_options(options)
    if options.lanes:
        inputs = read_inputs(options.lanes, options.rates, replace(reading, partial=True))
    elif options.rates:
        found = read_rate_files(options.rates, reading)
        if found.unitless:
            words = "The rates name no unit of weight, so they will be taken to be in the lanes'."
            found.notices.append(Notice(f"{words} If they are not, add --answer weight_unit=kg, or lb or g."))
        inputs = replace(example_inputs(found.book()), notices=found.warnings())
    elif reading.terms or reading.mapping or reading.settings:
        raise JelsError("Terms, --set and --map describe a file of your own. Add --rates or --lanes.")
    else:
        inputs = example_inputs()
    warn(inputs.notices)
    write_template(options.output, inputs)
    print(f"Wrote {options.output}")
    return 0


def addin(options: Namespace) -> int:
    from .._excel.build import write_addin

    check_output(options.output, (".xlam",))
    write_addin(options.output)
    print(f"Wrote {options.output}. It starts this Python, so it is for this machine.")
    return 0


def install(options: Namespace) -> int:
    from .._excel.install import install_addin
    from .._excel.machine import this_machine

    print(install_addin(this_machine()))
    return 0


def uninstall(options: Namespace) -> int:
    from .._excel.install import uninstall_addin
    from .._excel.machine import this_machine

    print(uninstall_addin(this_machine()))
    return 0


def doctor(options: Namespace) -> int:
    from .._excel.doctor import examine
    from .._excel.machine import this_machine

    failed = False
    for finding in examine(this_machine(), options.excel):
        print(finding, flush=True)
        failed |= finding.verdict == "fail"
    return int(failed)
