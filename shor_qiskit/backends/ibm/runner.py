"""The runner for IBM's devices: check, show the cost, ask, send one job and wait."""

import json
import logging
from dataclasses import replace
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.primitives import BaseSamplerV2
from qiskit_ibm_runtime import IBMBackend, Sampler

from shor_qiskit.backends.ibm import cost, records, submission, tracking
from shor_qiskit.backends.ibm.options import IBMOptions
from shor_qiskit.backends.ibm.preflight import check_circuit
from shor_qiskit.backends.ibm.records import Record
from shor_qiskit.backends.ibm.retrieval import collect, how_to_recover
from shor_qiskit.backends.ibm.service import Connection, connect
from shor_qiskit.backends.ibm.suppression import choose_suppression, describe_suppression
from shor_qiskit.backends.runner import Runner, Samples
from shor_qiskit.checks import brief, option, printable
from shor_qiskit.display import plural
from shor_qiskit.errors import InputError
from shor_qiskit.facts import Facts
from shor_qiskit.qiskit_private import instance_of

logger = logging.getLogger(__name__)

# Always shown by the command line, unlike progress.
NOTICE = 25


class IBMRunner(Runner):
    """Runs on `ibm_<device>`, `least-busy`, an `IBMBackend`, or a `Sampler` that points at one."""

    device: IBMBackend
    options: IBMOptions
    noisy = True
    paid = True

    def __init__(self, options: IBMOptions) -> None:
        super().__init__(options)
        backend = options["backend"]
        self.users_sampler = backend if isinstance(backend, Sampler) else None
        if isinstance(backend, str):
            self.connection = connect(options.get("account"), options.get("instance"))
            self.device = self.connection.device(
                backend, dynamic=options.get("layout") == "recycled"
            )
        else:
            self.device = _device_of(backend, options)
            self.connection = Connection(self.device.service)
            with self.connection.calls(f"look up {self.device.name}"):
                _ = self.device.target
        self.name = self.device.name
        self.instance = instance_of(self.device)

    @staticmethod
    def find_device(options: IBMOptions) -> IBMBackend:
        if isinstance(name := options["backend"], str):
            return connect(options.get("account"), options.get("instance")).device(name)
        return name

    def sample(self, circuit: QuantumCircuit, shots: int, facts: Facts) -> Samples:
        """Send the job and wait for its counts.

        If an earlier job is picked up instead, `name` and the facts become its own.
        """
        record, reused = self.submit(circuit, shots, facts)
        if reused:
            self.name = record.backend
            facts = Facts.stored_in(record.metadata) if record.metadata else facts
        else:
            logger.log(NOTICE, "Sent; it is safe to stop waiting. %s.", how_to_recover(record))
        if record.counts is None:
            record = collect(self.connection, record, self.options.get("timeout"))
        else:
            records.try_to_save(replace(record, undecoded=False))
        return Samples(dict(record.counts or {}), record.job_id, facts)

    def submit(self, circuit: QuantumCircuit, shots: int, facts: Facts) -> tuple[Record, bool]:
        """Send the job and return its record, with True if an earlier job was picked up instead."""
        again = bool(self.options.get("again"))
        logger.info("Checking the circuit against %s", self.name)
        with self.connection.calls(f"read the calibration of {self.name}"):
            properties = self.device.properties(refresh=True)
        check_circuit(circuit, self.device.target, properties, shots)
        request = self._request(circuit, shots)
        record = None if again else submission.find_earlier(self.connection, request, self.instance)
        reused = record is not None
        if record is None:
            sampler = self._sampler(circuit, shots)
            self._confirm(self._price(sampler, circuit, shots, facts))
            draft = Record(
                tag=tracking.new_tag(),
                backend=self.name,
                instance=self.instance,
                created=tracking.timestamp(),
                account=self.connection.account,
                request=request,
                shots=shots,
                metadata=_plain(circuit.metadata | {"shots": shots}),
            )
            record, reused = submission.send(self.connection, sampler, circuit, draft, again)
        if reused:
            logger.log(
                NOTICE,
                "Nothing was sent: job %s is the same experiment and has not been fetched, so it "
                "is used. %s sends another.",
                record.job_id,
                option("again", True),
            )
        return record, reused

    def _request(self, circuit: QuantumCircuit, shots: int) -> str:
        options = self.options
        # `least-busy` is the same request whichever device it gives today.
        where = options["backend"] if isinstance(options["backend"], str) else self.name
        design = options.get("method", "auto"), options.get("layout", "auto"), options.get("cutoff")
        settings = self.users_sampler.options.model_dump() if self.users_sampler else None
        return submission.request_tag(circuit, self.instance, where, design, shots, settings)

    def _sampler(self, circuit: QuantumCircuit, shots: int) -> Sampler:
        """A Sampler for this job alone; a user's own lends its options and stays unchanged."""
        if self.users_sampler is None:
            mode, options = self.device, choose_suppression(circuit, self.device.target, shots)
        else:
            mode = self.users_sampler.mode or self.device
            options = self.users_sampler.options.model_copy(deep=True)
            twirling, decoupling = options.twirling, options.dynamical_decoupling
            suppresses = decoupling.enable or twirling.enable_gates or twirling.enable_measure
            if suppresses and circuit.has_control_flow_op():
                raise InputError(
                    "the Sampler's dynamical decoupling and twirling cannot be used with "
                    "feed-forward; turn them off, or pass layout='full'"
                )
        with self.connection.calls("set up the Sampler"):
            return Sampler(mode=mode, options=options)

    def _price(self, sampler: Sampler, circuit: QuantumCircuit, shots: int, facts: Facts) -> str:
        """Check the quota, set the job's time limit, and return the summary to be confirmed."""
        options = sampler.options
        usual_delay = getattr(self.device.configuration(), "default_rep_delay", None)
        delay = options.execution.rep_delay or usual_delay
        seconds = cost.qpu_seconds(shots, facts.duration, delay)
        options.max_execution_time = options.max_execution_time or cost.time_limit(seconds)
        instance = self.connection.describe_instance(self.instance)
        usage = self.connection.usage(self.instance)
        cost.check_quota(usage, seconds, instance)
        if (left := usage.get("usage_remaining_seconds")) is not None:
            instance += f", {left:,.0f} QPU seconds left"
        with self.connection.calls(f"read the status of {self.name}"):
            status = self.device.status()
        state = status.status_msg if status.operational else "offline"
        paused = "" if state == "active" else f"; {state} now, so the job will wait"
        sizes = {"qubits": facts.qubits, "two-qubit gates": facts.two_qubit_gates}
        size = [f"{count:,} {noun}" for noun, count in sizes.items() if count]
        rows = {
            "Device": f"{self.name}, queue length {status.pending_jobs:,}{paused}",
            "Instance": instance,
            "Circuit": ", ".join([*size, plural(shots, "shot")]),
            "Suppression": describe_suppression(options, circuit),
            "Cost": f"about {seconds:,.1f} QPU seconds (estimated); "
            f"IBM stops the job at {options.max_execution_time:,}",
            "Signal": cost.describe_signal(facts, shots),
        }
        # `factor` draws a new base each time, so repeating it is not the same experiment.
        if waiting := [r.job_id for r in submission.open_records() if r.job_id]:
            more = f" and {len(waiting) - 1} more" * (len(waiting) > 1)
            rows["Not fetched"] = f"job {waiting[0]}{more}; see `shor jobs`"
        lines = [f"  {label + ':':<13}{printable(text)}" for label, text in rows.items()]
        return "\n".join(["One job for IBM Quantum:", *lines])

    def _confirm(self, summary: str) -> None:
        if self.options.get("yes"):
            logger.log(NOTICE, "%s", summary)
        elif (confirm := self.options.get("confirm")) is None:
            raise InputError(
                "nothing was sent, because a job spends QPU time: pass yes=True, or confirm= a "
                "function that is given its cost and returns whether to send it"
            )
        elif not confirm(summary):
            raise InputError(
                f"nothing was sent: answer yes when asked, or pass {option('yes', True)}"
            )


def _device_of(backend: Any, options: IBMOptions) -> IBMBackend:
    if options.get("account") is not None or options.get("instance") is not None:
        raise InputError("account and instance go with a device's name; an object has its own")
    if isinstance(backend, BaseSamplerV2) and not isinstance(backend, Sampler):
        raise InputError(
            "IBM's server-side Sampler is deprecated; pass qiskit_ibm_runtime.Sampler or the device"
        )
    device = backend.backend() if isinstance(backend, Sampler) else backend
    if not isinstance(device, IBMBackend):
        raise InputError(f"backend must be an IBM Quantum device, got {brief(device)}")
    return device


def _plain(metadata: dict[str, Any]) -> dict[str, Any]:
    """Metadata in JSON's types, which are all that the client and the record accept."""
    text = json.dumps(metadata, default=lambda value: getattr(value, "tolist", value.__str__)())
    return json.loads(text, parse_constant=lambda _: None)
