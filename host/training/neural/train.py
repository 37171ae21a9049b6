"""Trains the segmenter's network on the examples that the step neural-examples writes to standard input."""
import argparse
import contextlib
import fcntl
import sys
import time
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

import network

BATCH = 20
FRAMES = 400
COLUMNS = network.FEATURES + network.STATES + 1
HEART_WEIGHT = 0.3
MATRIX_RATE = 0.008
OTHER_RATE = 0.002
WEIGHT_DECAY = 0.06
MOMENTUM = 0.92
WARM_UP_STEPS = 40


def read_batch() -> tuple[Tensor, Tensor, Tensor]:
    """Features; the states' weighted shares of a frame (0 if unlabelled); 1 for a heart, 0 for none, -1 if unknown."""
    data = bytearray(4 * BATCH * FRAMES * COLUMNS)
    if sys.stdin.buffer.readinto(data) != len(data):  # type: ignore[attr-defined]
        sys.exit("train.py: the examples ended early")
    rows = torch.frombuffer(data, dtype=torch.float32).view(BATCH, FRAMES, COLUMNS)
    return rows[..., :network.FEATURES].contiguous(), rows[..., network.FEATURES:-1], rows[..., -1]


def losses(outputs: Tensor, states: Tensor, heart: Tensor) -> tuple[Tensor, Tensor]:
    log_states = outputs[..., :-1].transpose(1, 2).log_softmax(1)
    state_loss = -(log_states * states.transpose(1, 2)).sum() / states.sum().clamp(min=1)
    known = (heart >= 0).float()
    return state_loss, functional.binary_cross_entropy_with_logits(outputs[..., -1], heart * known, known)


def orthogonalised(update: Tensor) -> Tensor:
    """Evens out a matrix's singular values by Newton-Schulz steps, as in the Muon optimiser (Jordan et al., 2024)."""
    tall = update.shape[0] > update.shape[1]
    x = (update.T if tall else update) / (update.norm() + 1e-12)
    for _ in range(5):
        gram = x @ x.T
        x = torch.addmm(x, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), x, beta=3.4445)
    return x.T if tall else x


def train(model: nn.Sequential, steps: int) -> None:
    matrices = [p for p in model[1].parameters() if p.dim() > 1]
    velocities = [torch.zeros_like(p) for p in matrices]
    others = torch.optim.AdamW([p for p in model.parameters() if all(p is not m for m in matrices)], betas=(0.9, 0.98))
    recent = torch.zeros(2)
    for step in range(1, steps + 1):
        features, states, heart = read_batch()
        state_loss, heart_loss = losses(model(features), states, heart)
        model.zero_grad(set_to_none=True)
        (state_loss + HEART_WEIGHT * heart_loss).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 1.0, error_if_nonfinite=True)
        schedule = min(step / WARM_UP_STEPS, 1, (1.01 - step / steps) / 0.8)
        others.param_groups[0]["lr"] = OTHER_RATE * schedule
        others.step()
        with torch.no_grad():
            for weight, velocity in zip(matrices, velocities):
                assert weight.grad is not None
                update = weight.grad.add(velocity.mul_(MOMENTUM).add_(weight.grad), alpha=MOMENTUM)
                weight.mul_(1 - MATRIX_RATE * schedule * WEIGHT_DECAY)
                weight.sub_(orthogonalised(update.flatten(0, 1)).reshape(weight.shape), alpha=MATRIX_RATE * schedule)
            recent += torch.stack((state_loss, heart_loss))
        if step % 200 == 0:
            print(f"step {step} of {steps}: state loss {recent[0] / 200:.4f}, heart loss {recent[1] / 200:.4f}, "
                  f"{time.process_time():.0f} CPU s", flush=True)
            recent.zero_()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", type=Path, help="the weights file to write")
    parser.add_argument("--check", type=Path, help="also write inputs and outputs for the C# test")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    args = parser.parse_args()

    # With room for a whole batch in the pipe, the next one is made while this one is learnt.
    with contextlib.suppress(OSError, AttributeError):
        fcntl.fcntl(sys.stdin, fcntl.F_SETPIPE_SZ, 1 << 20)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    model = network.build()
    train(model, args.steps)
    network.save(model, args.weights)
    if args.check:
        network.save_check(model, args.check)


if __name__ == "__main__":
    main()
