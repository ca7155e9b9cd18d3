"""CAS Registry Numbers."""


def cas_text(number: int) -> str:
    """7732185 as "7732-18-5"."""
    digits = str(number)
    return f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}" if number >= 10_000 else digits


def is_cas_number(number: int) -> bool:
    """Whether it has five to ten digits, of which the last checks the others."""
    if not 10**4 <= number < 10**10:
        return False
    check, *digits = map(int, reversed(str(number)))
    return sum(place * digit for place, digit in enumerate(digits, 1)) % 10 == check
