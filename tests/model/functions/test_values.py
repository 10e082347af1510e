import numpy as np
import pytest

import validator
from corpus.builder import Sample, stream_source
from validator.model.functions.function import function_of
from validator.model.functions.values import FunctionError, evaluate


def function(source):
    pdf = Sample()
    number = int(pdf.add(source).split()[0])
    document = validator.open(pdf.build())
    return function_of(document, document.object(number))


def calculator(program, outputs=1):
    return function(stream_source(f"/FunctionType 4 /Domain [-99 99] /Range [{'-999 999 ' * outputs}]", program))


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("-7 2 idiv -7 2 mod 7 2 div", [-3, -1, 3.5]),
        ("-6.5 round 6.5 round -4.8 cvi -4.8 floor -4.8 ceiling 4.8 truncate", [-6, 7, -4, -5, -4, 4]),
        ("-100 0 atan 4 4 atan 30 sin 60 cos", [270, 45, 0.5, 0.5]),
        ("9 .5 exp 100 log 1 ln 16 sqrt -3 abs neg cvr", [3, 2, 0, 4, -3]),
        ("12 10 and 12 10 or 12 10 xor 52 not 7 3 bitshift 142 -3 bitshift", [8, 14, 6, -53, 56, 17]),
        ("1 2 3 3 1 roll", [3, 1, 2]),
        ("1 2 3 3 -1 roll", [2, 3, 1]),
        ("1 2 2 copy 0 copy 3 index exch dup", [1, 2, 1, 1, 2, 2]),
        ("1 1 eq 1 2 ne and true 1 eq not and 1 2 le 2 1 ge and and {1} {0} ifelse", [1]),
        ("0 0 div", [0]),
    ],
)
def test_calculator_operators(steps, expected):
    assert evaluate(calculator(f"{{pop {steps}}}", len(expected)), [0]) == pytest.approx(expected)


def test_inputs_take_their_own_branches():
    program = calculator("{dup 0 lt {neg 10} {dup 2 gt {100} {1} ifelse} ifelse mul}")
    assert evaluate(program, [[3], [-2], [1], [-1], [4]]).ravel().tolist() == [300, 20, 1, 10, 400]


def test_inputs_may_steer_the_stack():
    assert evaluate(calculator("{10 20 3 -1 roll index 3 1 roll pop pop}"), [[0], [1], [0]]).ravel().tolist() == [
        20,
        10,
        20,
    ]


@pytest.mark.parametrize(
    ("program", "problem"),
    [
        ("{add}", "too few"),
        ("{true add}", "given a boolean"),
        ("{1.5 mod}", "given a fraction"),
        ("{{1} if}", "take a boolean"),
        ("{0 gt}", "is a boolean"),
        ("{5 index}", "outside the stack"),
        ("{" + "dup " * 100 + "}", "more than 100"),
    ],
)
def test_calculator_errors(program, problem):
    with pytest.raises(FunctionError, match=problem):
        evaluate(calculator(program), [1])


def test_exponential_clips_and_keeps_the_shape():
    square = function("<< /FunctionType 2 /Domain [0 1] /N 2 /C0 [0 1] /C1 [4 0] /Range [0 3 0 1] >>")
    assert evaluate(square, [[[0.5], [7]]]).tolist() == [[[1, 0.75], [3, 0]]]


def test_stitching_gives_a_bound_to_the_later_part():
    ramp = "<< /FunctionType 2 /Domain [0 1] /N 1 >>"
    joined = function(
        f"<< /FunctionType 3 /Domain [0 4] /Functions [{ramp * 3}] /Bounds [2 4] /Encode [0 .5 1 0 .3 1] >>"
    )
    assert evaluate(joined, [[3], [1], [2], [4]]).ravel() == pytest.approx([0.5, 0.25, 1, 0.3])


def test_samples_vary_fastest_in_the_first_input():
    entries = "/FunctionType 0 /Domain [0 1 0 1] /Range [0 15] /Size [3 2] /BitsPerSample 4"
    table = function(stream_source(entries, bytes.fromhex("02468f")))
    assert evaluate(table, [[0.5, 0], [0, 1], [1, 1], [0.25, 0.5]]).ravel() == pytest.approx([2, 6, 15, 4])


@pytest.mark.parametrize("depth", [1, 2, 8, 12, 16, 24, 32])
def test_every_sample_depth(depth):
    data = np.packbits([0] * depth + [1] * depth).tobytes()
    entries = f"/FunctionType 0 /Domain [0 1] /Range [0 8] /Size [2] /Encode [1 0] /BitsPerSample {depth}"
    assert evaluate(function(stream_source(entries, data)), [0.25]) == pytest.approx([6])
