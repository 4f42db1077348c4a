"""xoshiro256++ and SplitMix64, from the definitions by Blackman and Vigna."""

WORD = 2**64
GOLDEN = 0x9E3779B97F4A7C15


def mix(z):
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % WORD
    z = (z ^ z >> 27) * 0x94D049BB133111EB % WORD
    return z ^ z >> 31


def rotate(word, count):
    return (word << count | word >> 64 - count) % WORD


class Stream:
    def __init__(self, seed):
        start = mix(mix((seed + GOLDEN) % WORD))
        self.state = [mix((start + i * GOLDEN) % WORD) for i in (1, 2, 3, 4)]

    def bits(self):
        a, b, c, d = self.state
        self.state = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17) % WORD, rotate(d ^ b, 45)]
        return (rotate((a + d) % WORD, 23) + a) % WORD

    def uniform(self):
        return (self.bits() >> 11) / 2**53

    def variables(self, n, probability):
        """Yields the variables that an operator changes, drawing as the kernels document."""
        for first in range(0, n, 64):
            count = min(64, n - first)
            if probability == 0.5:
                word = self.bits()
                chosen = [word >> i & 1 for i in range(64)]
            else:
                words = [self.bits() for _ in range((count + 1) // 2)]
                halves = [half for word in reversed(words) for half in (word % 2**32, word >> 32)]
                chosen = [half < int(probability * 2**32) for half in halves]
            yield from (first + i for i in range(count) if chosen[i])

    def side_and_size(self):
        u = 2 * self.uniform() - (1 - 2**-53)
        return u > 0, abs(u)
