#!/usr/bin/env python3
"""Writes reference.json: what the models' own implementations make of real sounds and texts.

usage: make-reference.py MODEL_FOLDER > reference.json
Needs ai-edge-litert, numpy, onnxruntime, soundfile and tokenizers, and Debian's sonic-pi-samples.
"""

import json
import sys
from pathlib import Path

import numpy as np
import onnxruntime
import soundfile
from ai_edge_litert.interpreter import Interpreter
from tokenizers import Tokenizer

SOUNDS = ["ambi_choir", "loop_amen", "misc_crow", "vinyl_hiss"]
TEXTS = [
    "A metal door, slow, rising",
    "Tür knarrt; CAFÉ's naïve façade!",
    "DOORWood_CreakSlow-01.wav (96kHz) $5+tax",
    "雷の音 дверь \U0001f525 tab\there\u200bjoined\u00a0apart",
    "x" * 101 + " unaffable",
]
EMBEDDING_TENSOR = 115


def hear(folder: Path, name: str) -> dict[str, object]:
    """The first channel's first window, as it is stored, so that no resampler comes between."""
    path = f"/usr/share/sonic-pi/samples/{name}.flac"
    samples = soundfile.read(path, 15600, dtype="float32", always_2d=True)[0][:, 0]
    model = Interpreter(str(folder / "yamnet.tflite"), experimental_preserve_all_tensors=True)
    model.allocate_tensors()
    model.set_tensor(model.get_input_details()[0]["index"], samples)
    model.invoke()
    scores = model.get_tensor(model.get_output_details()[0]["index"])[0]
    steps = (model.get_tensor(EMBEDDING_TENSOR).astype(int) + 128).astype(np.uint8)
    return {
        "path": path,
        "embedding": steps.tobytes().hex(),
        "class": int(scores.argmax()),
        "probability": float(scores.max()),
    }


def read(folder: Path, text: str) -> dict[str, object]:
    tokeniser = Tokenizer.from_file(str(folder / "tokenizer.json"))
    tokeniser.no_padding()
    ids = np.array([tokeniser.encode(text).ids])
    inputs = {"input_ids": ids, "attention_mask": ids * 0 + 1, "token_type_ids": ids * 0}
    session = onnxruntime.InferenceSession(folder / "model_quantized.onnx")
    mean = session.run(None, inputs)[0][0].mean(0)
    start = [round(float(value), 4) for value in (mean / np.linalg.norm(mean))[:16]]
    return {"text": text, "tokens": ids[0].tolist(), "start": start}


if __name__ == "__main__":
    models = Path(sys.argv[1])
    sounds = [hear(models, name) for name in SOUNDS]
    print(json.dumps({"sounds": sounds, "texts": [read(models, text) for text in TEXTS]}))
