"""The stand-in's devices: a corner of a fake backend, which runs what it is sent on Aer."""

import json
from functools import cache
from pathlib import Path

import numpy as np
from ibm_quantum_schemas.common import CompressedTensorModel
from ibm_quantum_schemas.executor.version_2_0 import QuantumProgramResultModel
from qiskit.circuit import QuantumCircuit
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime.fake_provider import FakeKingston
from qiskit_ibm_runtime.quantum_program.params_converters import QUANTUM_PROGRAM_PARAMS_CONVERTERS

QUBITS = 24


@cache
def _trimmed():
    folder = Path(FakeKingston.dirname)
    config = json.loads((folder / FakeKingston.conf_filename).read_text())
    properties = json.loads((folder / FakeKingston.props_filename).read_text())

    def inside(groups):
        return [group for group in groups if max(group) < QUBITS]

    config |= {
        "n_qubits": QUBITS,
        "coupling_map": inside(config["coupling_map"]),
        "coords": config["coords"][:QUBITS],
        "meas_map": [list(range(QUBITS))],
    }
    for gate in config["gates"]:
        if gate.get("coupling_map"):
            gate["coupling_map"] = inside(gate["coupling_map"])
    properties |= {
        "qubits": properties["qubits"][:QUBITS],
        "gates": [gate for gate in properties["gates"] if max(gate["qubits"]) < QUBITS],
        "general": [],
        "general_qlists": [],
    }
    return json.dumps([config, properties])


class Device:
    def __init__(self, name, queue):
        self.name, self.queue, self.state = name, queue, "active"
        self.config, self.properties = json.loads(_trimmed())
        self.config["backend_name"] = self.properties["backend_name"] = name

    def break_qubit(self, qubit):
        entries = self.properties["qubits"][qubit]
        entries.append(entries[0] | {"name": "operational", "unit": "", "value": 0})

    def run(self, params):
        """The reply to an executor job, from a noiseless simulation of its one circuit."""
        program = decode(params)
        (item,) = program.items
        circuit, arrays, values = self._without_waits(item.circuit), {}, None
        if hasattr(item, "samplex"):
            item.samplex.finalize()
            arrays = dict(
                item.samplex.sample(item.samplex_arguments, num_randomizations=item.size(), rng=1)
            )
            values = {tuple(item.circuit.parameters): arrays.pop("parameter_values").astype(float)}
        options = {"max_parallel_threads": 1, "shot_branching_enable": values is None}
        sampler = SamplerV2(seed=1, options={"backend_options": options})
        data = sampler.run([(circuit, values)], shots=program.shots).result()[0].data
        arrays |= {name: bits.to_bool_array(order="little") for name, bits in data.items()}
        results = {k: CompressedTensorModel.from_numpy(np.array(v)) for k, v in arrays.items()}
        return QuantumProgramResultModel(
            data=[{"results": results, "metadata": {}}],
            metadata={"chunk_timing": []},
            passthrough_data=params["quantum_program"]["passthrough_data"],
            semantic_role=params["quantum_program"]["semantic_role"],
        ).model_dump_json()

    def _without_waits(self, circuit):
        """Also rejects what the device lacks, as IBM would."""
        bare = QuantumCircuit(circuit.qubits, circuit.clbits, *circuit.cregs)
        for instruction in circuit.data:
            if instruction.name in ("delay", "barrier"):
                continue
            qubits = [circuit.find_bit(qubit).index for qubit in instruction.qubits]
            assert instruction.name in self.config["supported_instructions"], instruction.name
            assert instruction.name != "cz" or qubits in self.config["coupling_map"], qubits
            bare._append(instruction)
        return bare


def decode(params):
    """The program in an executor job's parameters."""
    converter = QUANTUM_PROGRAM_PARAMS_CONVERTERS[params["schema_version"]]
    return converter.decoder(converter.model(**params))[0]
