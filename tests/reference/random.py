"""xoshiro256++ and SplitMix64, from the definitions by Blackman and Vigna."""

import math

WORD = 2**64
GOLDEN = 0x9E3779B97F4A7C15


def mix(z):
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % WORD
    z = (z ^ z >> 27) * 0x94D049BB133111EB % WORD
    return z ^ z >> 31


def word_for(key, counter):
    return mix((key + counter * GOLDEN) % WORD)


def uniform_for(key, counter):
    return (word_for(key, counter) >> 11) / 2**53


def short_hash(key, counter):
    """The 32 bits from which SBX and polynomial mutation make one draw."""

    def stirred(x, factor):
        x = x * factor % 2**32
        return x ^ x >> 15

    x = (key + counter * 0x9E3779B9) % 2**32
    return stirred(stirred(stirred(x ^ x >> 16, 0x21F0AAAD) + (key >> 32), 0x735A2D97), 0x85EBCA6B)


def open_unit(bits):
    return ((bits % 2**32 >> 9) + 0.5) / 2**23


def rotate(word, count):
    return (word << count | word >> 64 - count) % WORD


class Stream:
    """Number 0 is a seed's main stream, and 1 to 8 are those of the SIMD lanes."""

    def __init__(self, seed, number=0):
        start = mix(mix((seed + GOLDEN) % WORD))
        self.state = [mix((start + (4 * number + i) * GOLDEN) % WORD) for i in (1, 2, 3, 4)]

    def bits(self):
        a, b, c, d = self.state
        self.state = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17) % WORD, rotate(d ^ b, 45)]
        return (rotate((a + d) % WORD, 23) + a) % WORD

    def uniform(self):
        return (self.bits() >> 11) / 2**53

    def below(self, n):
        return self.bits() * n >> 64

    def normal(self):
        """By the transform of Box and Muller."""
        radius = math.sqrt(-2 * math.log(1 - self.uniform()))
        return radius * math.cos(2 * math.pi * self.uniform())
