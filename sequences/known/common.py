"""The OEIS entries and the functions that formulas in other entries use most, by their definitions.

All are written in our own language, so the provers and the plain evaluator see through them. The
offsets are those at oeis.org.

>>> from sequences import sequence
>>> list(sequence("A000045(n) + sigma(n)").terms(to=6))
[2, 4, 6, 10, 11, 20]
"""

from sequences.known.entries import Entry

# Only the names in `FUNCTIONS` are offered to users; the others help to define them.
DEFINITIONS = (
    "fibonacci(n) = 0 if n == 0 else 1 if n == 1 else fibonacci(n - 1) + fibonacci(n - 2) if n > 1"
    " else fibonacci(n + 2) - fibonacci(n + 1)",
    "lucas(n) = fibonacci(n - 1) + fibonacci(n + 1)",
    "sign(x) = (x > 0) - (x < 0)",
    "lcm(m, n) = 0 if m*n == 0 else abs(m*n)/gcd(m, n)",
    "msb(n) = 0 if n == 0 else 2^floor_log2(n)",
    "bitxor(m, n) = m + n if min(m, n) == 0 else (m + n) % 2 + 2*bitxor(m//2, n//2)",
    "bitand(m, n) = (m + n - bitxor(m, n))/2",
    "bitor(m, n) = (m + n + bitxor(m, n))/2",
    "stirling2(n, k) = (n == k) if n <= 0 or k <= 0 or k >= n"
    " else k*stirling2(n - 1, k) + stirling2(n - 1, k - 1)",
    "stirling1(n, k) = (n == k) if n <= 0 or k <= 0 or k >= n"
    " else stirling1(n - 1, k - 1) - (n - 1)*stirling1(n - 1, k)",
    "bell(0) = 1; bell(n) = sum(binomial(n - 1, k)*bell(k) for k in range(n)) for n > 0",
    "least_factor(n) = min(p for p in range(2, isqrt(n) + 2) if n % p == 0)"
    " if count(p for p in range(2, isqrt(n) + 1) if n % p == 0) > 0 else n",
    "power_part(n) = least_factor(n)^valuation(n, least_factor(n))",
    "isprime(n) = n > 1 and least_factor(n) == n",
    "prime_from(n) = n if isprime(n) else prime_from(n + 1)",
    "prime(n) = 2 if n == 1 else prime_from(prime(n - 1) + 1) if n > 1 else undefined(n)",
    "primepi(n) = 0 if n < 2 else primepi(floor(n) - 1) + isprime(floor(n))",
    "tau(n) = 1 if n == 1 else tau(n/power_part(n))*(valuation(n, least_factor(n)) + 1)",
    "sigma(n) = 1 if n == 1"
    " else sigma(n/power_part(n))*(power_part(n)*least_factor(n) - 1)/(least_factor(n) - 1)",
    "phi(n) = 1 if n == 1 else phi(n/power_part(n))*power_part(n)*(1 - 1/least_factor(n))",
    "mu(n) = 1 if n == 1 else 0 if power_part(n) > least_factor(n) else -mu(n/least_factor(n))",
    "omega(n) = 0 if n == 1 else 1 + omega(n/power_part(n))",
    "bigomega(n) = 0 if n == 1 else 1 + bigomega(n/least_factor(n))",
    "numbpart(n) = (n == 0) if n <= 0 else sum((-1)^(k + 1)*(numbpart(n - k*(3*k - 1)/2)"
    " + numbpart(n - k*(3*k + 1)/2)) for k in range(1, isqrt(n) + 1))",
    "digit_sum(n) = 0 if n == 0 else n % 10 + digit_sum(n//10)",
    "stern(n) = n if n < 2 else stern(n//2) if n % 2 == 0 else stern(n//2) + stern(n//2 + 1)",
    "pell(n) = n if n < 2 else 2*pell(n - 1) + pell(n - 2)",
    "motzkin(n) = 1 if n < 2 else ((2*n + 1)*motzkin(n - 1) + (3*n - 3)*motzkin(n - 2))/(n + 2)",
    "schroeder(n) = n + 1 if n < 2"
    " else ((6*n - 3)*schroeder(n - 1) - (n - 2)*schroeder(n - 2))/(n + 1)",
    "derangements(n) = 1 if n == 0 else n*derangements(n - 1) + (-1)^n",
)
FUNCTIONS = {
    **{
        name: name
        for name in (
            *("fibonacci", "lucas", "sign", "lcm", "msb", "bitxor", "bitand", "bitor"),
            *("stirling1", "stirling2", "bell", "numbpart", "isprime", "prime", "primepi"),
            *("tau", "sigma", "phi", "mu", "omega", "bigomega"),
        )
    },
    "Omega": "bigomega",
    "eulerphi": "phi",
    "moebius": "mu",
}

_LENGTH = "floor_log2(n) + 1"  # of n > 0 in binary
COMMON_ENTRIES = {
    "A000005": Entry(1, "tau(n)"),
    "A000010": Entry(1, "phi(n)"),
    "A000012": Entry(0, "1"),
    "A000027": Entry(1, "n"),
    "A000032": Entry(0, "lucas(n)"),
    "A000035": Entry(0, "n % 2"),
    "A000040": Entry(1, "prime(n)"),
    "A000041": Entry(0, "numbpart(n)"),
    "A000045": Entry(0, "fibonacci(n)"),
    "A000051": Entry(0, "2^n + 1"),
    "A000069": Entry(1, "2*n - 1 - popcount(n - 1) % 2"),
    "A000079": Entry(0, "2^n"),
    "A000110": Entry(0, "bell(n)"),
    "A000120": Entry(0, "popcount(n)"),
    "A000129": Entry(0, "pell(n)"),
    "A000142": Entry(0, "factorial(n)"),
    "A000166": Entry(0, "derangements(n)"),
    "A000196": Entry(0, "isqrt(n)"),
    "A000203": Entry(1, "sigma(n)"),
    "A000225": Entry(0, "2^n - 1"),
    "A000244": Entry(0, "3^n"),
    "A000265": Entry(1, "n/2^valuation(n, 2)"),
    "A000290": Entry(0, "n^2"),
    "A000292": Entry(0, "binomial(n + 2, 3)"),
    "A000302": Entry(0, "4^n"),
    "A000330": Entry(0, "n*(n + 1)*(2*n + 1)/6"),
    "A000337": Entry(0, "(n - 1)*2^n + 1"),
    "A000523": Entry(1, "floor_log2(n)"),
    "A000578": Entry(0, "n^3"),
    "A000720": Entry(1, "primepi(n)"),
    "A000984": Entry(0, "binomial(2*n, n)"),
    "A001006": Entry(0, "motzkin(n)"),
    "A001045": Entry(0, "(2^n - (-1)^n)/3"),
    "A001221": Entry(1, "omega(n)"),
    "A001222": Entry(1, "bigomega(n)"),
    "A001316": Entry(0, "2^popcount(n)"),
    "A001405": Entry(0, "binomial(n, n//2)"),
    "A001477": Entry(0, "n"),
    "A001511": Entry(1, "valuation(n, 2) + 1"),
    "A001700": Entry(0, "binomial(2*n + 1, n + 1)"),
    "A001764": Entry(0, "binomial(3*n, n)/(2*n + 1)"),
    "A001787": Entry(0, "n*2^n/2"),
    "A001855": Entry(1, "n*ceil_log2(n) - 2^ceil_log2(n) + 1"),
    "A001969": Entry(1, "2*n - 2 + popcount(n - 1) % 2"),
    "A002378": Entry(0, "n*(n + 1)"),
    "A002487": Entry(0, "stern(n)"),
    "A002620": Entry(0, "n^2//4"),
    "A003188": Entry(0, "bitxor(n, n//2)"),
    "A004526": Entry(0, "n//2"),
    "A005187": Entry(0, "2*n - popcount(n)"),
    "A005408": Entry(0, "2*n + 1"),
    "A005843": Entry(0, "2*n"),
    "A006257": Entry(0, "0 if n == 0 else 2*(n - 2^floor_log2(n)) + 1"),
    "A006318": Entry(0, "schroeder(n)"),
    "A006519": Entry(1, "2^valuation(n, 2)"),
    "A007318": Entry(0, "binomial(n, k)", "0..n"),
    "A007814": Entry(1, "valuation(n, 2)"),
    "A007953": Entry(0, "digit_sum(n)"),
    "A008275": Entry(1, "stirling1(n, k)", "1..n"),
    "A008277": Entry(1, "stirling2(n, k)", "1..n"),
    "A008683": Entry(1, "mu(n)"),
    "A010060": Entry(0, "popcount(n) % 2"),
    "A023416": Entry(0, f"1 if n == 0 else {_LENGTH} - popcount(n)"),
    "A029837": Entry(1, "ceil_log2(n)"),
    "A030308": Entry(0, "n//2^k % 2", "0..floor_log2(max(n, 1))"),
    "A037861": Entry(0, f"1 if n == 0 else {_LENGTH} - 2*popcount(n)"),
    "A038712": Entry(1, "2^(valuation(n, 2) + 1) - 1"),
    "A048881": Entry(0, "popcount(n + 1) - 1"),
    "A053644": Entry(0, "msb(n)"),
    "A053645": Entry(1, "n - 2^floor_log2(n)"),
    "A053646": Entry(1, "min(n - 2^floor_log2(n), 2^ceil_log2(n) - n)"),
    "A062383": Entry(0, f"1 if n == 0 else 2^({_LENGTH})"),
    "A070939": Entry(0, f"1 if n == 0 else {_LENGTH}"),
    "A070941": Entry(0, "floor_log2(2*n + 1) + 1"),
}
