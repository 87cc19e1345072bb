"""`geogirder report`, `countersign`, `verify` and `identity`."""

from __future__ import annotations

import argparse
import getpass
import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.calc.errors import InputError, KeyPath
from engine.calc.garbage import seldom_collected
from engine.cli.common import (
    COMPARISON,
    DONE,
    FAILS,
    Verbs,
    add_code_options,
    for_each,
    naming,
    open_project,
    outputs_for,
    print_json,
    progress_on_stderr,
    tell,
)
from engine.cli.fe import design_results, fe_results
from engine.model.attached import MAX_REPORT_BYTES

if TYPE_CHECKING:
    from engine.calc.result import ItemResult
    from engine.model.project import Project
    from engine.report.signers import Key, Signer

_PASSWORD = "GEOGIRDER_PASSWORD"


def add_parser(verbs: Verbs) -> None:
    report = verbs.add_parser("report", help="write the PDF calculation report")
    report.add_argument("files", nargs="+", type=Path, metavar="FILE")
    report.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="the PDF, or a folder for several"
    )
    add_code_options(report)
    report.add_argument("--length", choices=("summary", "standard", "full"))
    report.add_argument("--paper", choices=("A4", "Letter"))
    report.add_argument("--units", choices=("SI", "US"), help="under ACI they select its edition, and so its constants")
    report.add_argument("--comparisons", action="store_true", help="add other codes' results: no design values")
    report.add_argument("--fe", action="store_true", help="run the finite elements, and add their chapters")
    report.add_argument("--fe-design-loads", action="store_true", help="take the design loads to failure, likewise")
    report.add_argument("--studies", action="store_true", help="likewise the studies that are run on request")
    report.set_defaults(run=_report)
    second = verbs.add_parser("countersign", help="verify and re-run a signed report, then add the checker's signature")
    second.add_argument("file", type=Path, metavar="REPORT")
    second.add_argument("-o", "--output", type=Path, metavar="OUT", help="by default, the report itself")
    second.set_defaults(run=_countersign)
    for parser in (report, second):
        _add_signing_options(parser, is_required=parser is second)
    verify = verbs.add_parser("verify", help="exit 0 only if a report is signed, unchanged and not annotated")
    verify.add_argument("file", type=Path, metavar="REPORT")
    verify.add_argument(
        "--rerun",
        action="store_true",
        help="also recalculate its project, which must give the signed results and pages",
    )
    verify.add_argument(
        "--trust", type=Path, action="append", default=[], metavar="CERT", help="a certificate to trust"
    )
    verify.add_argument("--json", action="store_true")
    verify.set_defaults(run=_verify)
    identity = verbs.add_parser("identity", help="make a self-signed identity, for trying out signing")
    identity.add_argument("name", metavar="NAME")
    identity.add_argument("-o", "--output", type=Path, required=True, metavar="ID.p12")
    identity.set_defaults(run=_identity)


def _add_signing_options(parser: argparse.ArgumentParser, is_required: bool) -> None:
    key, secret = parser.add_mutually_exclusive_group(required=is_required), f"comes from a prompt or {_PASSWORD}"
    key.add_argument("--sign", type=Path, metavar="ID.p12", help=f"sign with an identity file; its password {secret}")
    key.add_argument("--pkcs11", type=Path, metavar="LIBRARY", help=f"sign with a smart card; its PIN {secret}")
    parser.add_argument("--token", default="", metavar="LABEL", help="which card, if there are several")
    parser.add_argument("--certificate", default="", metavar="LABEL", help="which of its certificates, likewise")
    parser.add_argument("--licence", "--license", default="", metavar="NUMBER", help="the signer's, for the stamp")
    parser.add_argument("--seal", type=Path, metavar="PICTURE", help="the signer's, as PNG or JPEG")
    parser.add_argument("--timestamp-url", metavar="URL", help="an RFC 3161 server; nothing else uses the network")


def _password(asked: str = "Password of the identity") -> str:
    if (password := os.environ.get(_PASSWORD)) is not None:
        return password
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError.at((), f"There is no terminal to ask for the password. Put it in {_PASSWORD}.")
    return getpass.getpass(f"{asked}: ")


def _key(args: argparse.Namespace) -> Key:
    if args.pkcs11:
        from engine.report.token import load_token_key

        return load_token_key(args.pkcs11, _password("PIN of the card"), args.token, args.certificate)
    from engine.report.identity import load_identity

    return load_identity(args.sign, _password())


def _signer(args: argparse.Namespace) -> Signer:
    from engine.report.pictures import read_seal
    from engine.report.signers import Signer
    from engine.report.stamp import stamp_notices

    if (args.token or args.certificate) and not args.pkcs11:
        raise InputError.at(("--token" if args.token else "--certificate",), "It belongs to a card. Give --pkcs11 too.")
    seal = read_seal(args.seal) if args.seal else b""
    signer = Signer(_key(args), args.licence.strip(), seal, args.timestamp_url)
    for notice in stamp_notices(signer):
        tell(notice)
    return signer


def _long_runs(project: Project, args: argparse.Namespace) -> Iterator[ItemResult]:
    if args.fe:
        yield from (result for _, result in fe_results(project))
    if args.fe_design_loads:
        yield from (result for _, result in design_results(project))
    if args.studies:
        from engine.results.studies.on_request import long_studies, run_study

        yield from (run_study(project, name, progress_on_stderr()) for name in long_studies(project))


def _report(args: argparse.Namespace) -> int:
    leaves_arrays = args.fe or args.fe_design_loads or args.studies  # long runs leave large ones in cycles
    with nullcontext() if leaves_arrays else seldom_collected(1_000_000):
        return _write_reports(args)


def _write_reports(args: argparse.Namespace) -> int:
    from engine.calc.check import Status
    from engine.model.edit import edit
    from engine.model.output import Kind, check_output
    from engine.report.overview import edition_notice
    from engine.report.rendering import font_notices
    from engine.report.write import write_report

    is_signed = args.sign or args.pkcs11
    for option in ("timestamp_url", "licence", "seal", "token", "certificate"):
        if getattr(args, option) and not is_signed:
            raise InputError.at(
                (f"--{option.replace('_', '-')}",), "It belongs to a signature. Give --sign or --pkcs11 too."
            )
    outputs, signer = outputs_for(args.files, args.output, ".pdf"), _signer(args) if is_signed else None
    for output in outputs.values():
        check_output(output, Kind.REPORT, [*args.files, args.sign])
    layout: dict[KeyPath, object] = {
        ("report", key): value for key in ("length", "paper", "units", "comparisons") if (value := getattr(args, key))
    }

    def report(file: Path) -> int:
        project = edit(open_project(file, args), layout)
        extras = list(_long_runs(project, args))
        analysis = write_report(project, outputs[file], signer=signer, extras=extras, tell=tell)
        for notice in filter(None, (*font_notices(project), edition_notice(analysis))):
            tell(f"{file}: {notice}")
        print(
            f"Wrote {outputs[file]}, {f'signed by {signer.name}' if signer else 'unsigned'}: "
            f"{COMPARISON if project.basis == 'mean' else analysis.verdict.value}"
        )
        return FAILS if analysis.verdict is Status.FAIL else DONE

    return for_each(args.files, report)


def _countersign(args: argparse.Namespace) -> int:
    from engine.model.output import Kind, check_output, write_file
    from engine.model.storage import read_bytes
    from engine.report.signing import countersign

    if args.output:
        check_output(args.output, Kind.REPORT, [args.sign])
    signer = _signer(args)
    with naming(args.file):
        pdf, again = countersign(read_bytes(args.file, MAX_REPORT_BYTES), signer)
        write_file(args.output or args.file, pdf, Kind.REPORT, tell)
    print(*again.lines(), f"Wrote {args.output or args.file}, countersigned by {signer.name}", sep="\n")
    return DONE


def _verify(args: argparse.Namespace) -> int:
    from engine.model.storage import read_bytes
    from engine.report.rerun import rerun
    from engine.report.verifying import read_certificates, verify

    trusted = [certificate for path in args.trust for certificate in read_certificates(path)]
    with naming(args.file):
        found = verify(pdf := read_bytes(args.file, MAX_REPORT_BYTES), trusted)
        # What a changed file carries is not what was signed, so there is nothing to compare with.
        again = rerun(pdf) if args.rerun and found.content_unchanged else None
    if args.json:
        tree: dict[str, Any] = {
            "holds": found.holds,
            "verdict": found.verdict,
            "content_unchanged": found.content_unchanged,
            "signatures": list(map(asdict, found.signatures)),
            "additions": list(map(asdict, found.additions)),
            "rerun": again and {"matches": again.holds, **asdict(again)},
        }
        print_json(tree)
    else:
        print(*found.lines(), *(again.lines() if again else ()), sep="\n")
    return DONE if found.holds and (again is None or again.holds) else FAILS


def _identity(args: argparse.Namespace) -> int:
    from engine.model.output import Kind, check_output
    from engine.report.identity import make_identity

    check_output(args.output, Kind.IDENTITY)
    make_identity(args.output, args.name, _password())
    print(f"Wrote {args.output}. It is self-signed: it shows that a report is unchanged, not who signed it.")
    return DONE
