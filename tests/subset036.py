"""Subset-036, clause 4.3, read literally: a bit at a time, and as slow as it likes.

Bits are strings of binary digits in the order sent. Only the word list comes from the product.
"""

from etcs_codec.airgap.alphabet import WORDS

WORD_DIGITS = [f"{word:011b}" for word in WORDS]
VALID = set(WORD_DIGITS)
H = sum(1 << power for power in (32, 31, 30, 29, 27, 25, 0))
F = {1023: 0b11011011111, 341: 0b10110101011}
G = {
    1023: 0b1011100010000111001110011010011110100010111011010101001000111011101000010011,
    341: 0b1001111101111001000011000010111111101111011111001010010010100011110001001011,
}


def remainder(dividend, divisor):
    while dividend.bit_length() >= divisor.bit_length():
        dividend ^= divisor << (dividend.bit_length() - divisor.bit_length())
    return dividend


def times(left, right):
    result = 0
    for power in range(right.bit_length()):
        if right >> power & 1:
            result ^= left << power
    return result


def cut(digits, width):
    return [digits[at : at + width] for at in range(0, len(digits), width)]


def scramble(user, sb):
    first = sum(int(block, 2) for block in cut(user, 10)) % 2**10
    state = 2801775573 * sb % 2**32
    scrambled = ""
    for digit in f"{first:010b}" + user[10:]:
        scrambled += str(int(digit) ^ state >> 31)
        state = remainder(state << 1 ^ int(digit) << 32, H)
    return scrambled


def shaped_data(user, sb):
    return "".join(WORD_DIGITS[int(block, 2)] for block in cut(scramble(user, sb), 10))


def with_check_bits(head):
    n = len(head) + 85
    return head + f"{remainder(int(head, 2) << 85, times(F[n], G[n])) ^ G[n]:085b}"


def words_valid(telegram):
    return all(word in VALID for word in cut(telegram, 11))


def alphabet_candidates(user, sbs, control="001"):
    """(sb, esb, telegram) for each candidate that meets the alphabet condition."""
    for sb in sbs:
        data = shaped_data(user, sb)
        for esb in range(1024):
            chosen = f"{control}{sb:012b}{esb:010b}"
            if words_valid(chosen[:22]):
                telegram = with_check_bits(data + chosen)
                if words_valid(telegram):
                    yield sb, esb, telegram


def b(telegram, i):
    return telegram[-1 - i % len(telegram)]


def below(telegram, i, count):
    """b(i-1) … b(i-count)."""
    start = -i % len(telegram)
    return (telegram * 2)[start : start + count]


def longest_run(telegram, i):
    """The most valid words in a row among (b(i-1) … b(i-11)), (b(i-12) … b(i-22)), …"""
    longest = run = 0
    for word in range(2 * len(telegram) // 11):
        run = run + 1 if below(telegram, i - 11 * word, 11) in VALID else 0
        longest = max(longest, run)
    return longest


def off_synch_runs(telegram):
    """The longest runs one bit off synch, and further off."""
    near = max(longest_run(telegram, i) for i in (1, 10))
    return near, max(longest_run(telegram, i) for i in range(2, 10))


def least_distance(telegram, k):
    return min(
        sum(map(str.__ne__, below(telegram, i, 22), below(telegram, i - 341 - k, 22)))
        for i in range(0, 1023, 11)
    )


def under_sampled_run(telegram, k):
    v = "".join(b(telegram, j * 2**k) for j in reversed(range(len(telegram))))
    return max(longest_run(v, i) for i in range(11))


def broken(telegram):
    """The names of the conditions of 4.3.2.5 that the telegram breaks."""
    is_long = len(telegram) == 1023
    near, far = off_synch_runs(telegram)
    met = {
        "alphabet": words_valid(telegram),
        "off-synch parsing": near <= 2 and far <= (10 if is_long else 6),
        "aperiodicity": not is_long
        or all(least_distance(telegram, k) >= (2 if k else 3) for k in range(-3, 4)),
        "under-sampling": all(under_sampled_run(telegram, k) <= 30 for k in (1, 2, 3, 4)),
    }
    return [name for name, holds in met.items() if not holds]


def accepts(stream, at, n):
    """Whether steps 1 to 5 of the basic receiver pass for the window that starts `at` bits in."""
    r = n if at > 7500 else {1023: 77, 341: 121}[n]
    window = stream[at : at + n + r]
    if len(window) < n + r or window[n:] != window[:r] or remainder(int(window[:n], 2), G[n]):
        return False
    syndrome = remainder(int(window[:n], 2), F[n])
    expected = remainder(G[n], F[n])
    for s in range(n):
        if syndrome == expected:
            return words_valid(window[n - s : n] + window[: n - s])
        expected = remainder(expected << 1, F[n])
    return False
