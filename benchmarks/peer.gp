\\ The benchmark jobs in PARI/GP: by the best recurrence known to us.
ceillog(n) = if(n < 2, 0, logint(n - 1, 2) + 1);
dist(n, j) = my(r = n % 2^j); min(r, 2^j - r);
parts(n, last) = Set(vector(last, j, (n - dist(n, j)) / 2));
pairs(x, y, same) = if(same, x * (x + 1) / 2, x * y);
table(v, first) = for(i = 1, #v, print(i - 1 + first, " ", v[i]));

a_best(N) = {
  my(v = vector(N)); v[1] = 1;
  for(n = 2, N, foreach(parts(n, ceillog(n)), b, v[n] += pairs(v[n - b], v[b], 2 * b == n)));
  table(v, 1);
}

sackin_best(N) = {
  my(row = 1 + 'x, h = 0);
  while(2^h <= N,
    my(last = min(2^h - 1, N - 2^h));
    for(j = 0, last, print(2^h + j, " ", polcoef(row, j)));
    h++;
    if(2^h <= N, row = truncate(row + O('x^(N - 2^h + 1))); row = (row^2 + subst(row, 'x, 'x^2)) / 2));
}

colless_best(N) = {
  my(v = vector(N));
  for(n = 2, N, v[n] = v[(n + 1) \ 2] + v[n \ 2] + n % 2);
  table(v, 1);
}

known = Map();
a_at(n) = {
  my(count = 0);
  if(n == 1, return(1));
  if(mapisdefined(known, n, &count), return(count));
  foreach(parts(n, ceillog(n)), b, count += pairs(a_at(n - b), a_at(b), 2 * b == n));
  mapput(known, n, count);
  count;
}
a_one(N) = print(a_at(N));

least_splits(N) = {
  my(least = vector(N));
  for(n = 2, N,
    my(s = vector(n \ 2, b, least[n - b] + least[b] + (n - 2 * b)^2), m = vecmin(s));
    least[n] = m;
    print(n, " ", m, " ", strjoin(Vec(select(x -> x == m, s, 1)), " ")));
}

minima(n) = {
  my(found = List());
  if(n == 1, return([""]));
  if(mapisdefined(known, n, &found), return(found));
  foreach(parts(n, max(ceillog(n) - 1, 1)), b,
    my(large = minima(n - b), small = minima(b));
    for(i = 1, #small, for(j = if(2 * b == n, i, 1), #large,
      listput(found, Str("(", large[j], ",", small[i], ")")))));
  mapput(known, n, Vec(found));
  Vec(found);
}
list_minima(N) = foreach(minima(N), tree, print(tree, ";"));

colless_polynomials(N) = {
  my(P = vector(N)); P[1] = Pol(1);
  for(n = 2, N, P[n] = sum(b = 1, n \ 2,
    if(2 * b == n, (P[b]^2 + subst(P[b], 'x, 'x^2)) / 2, P[n - b] * P[b] * 'x^(n - 2 * b))));
  P;
}
colless_distribution(N) = {
  my(P = colless_polynomials(N)[N]);
  print("value,count");
  for(i = 0, poldegree(P), if(polcoef(P, i), print(i, ",", polcoef(P, i))));
}

\\ A316944: n! times the mean height of a Yule tree. F holds the chances of a height below h.
yule_height(N) = {
  my(F = Pol(1), total = 0, all = Pol(vector(N + 1, i, 1)));
  for(h = 1, N, total += all - F; F = 1 + intformal(squared(F, N)));
  for(n = 0, N, print(n, " ", n! * polcoef(total, n)));
}
squared(F, length) = my(c = content(F)); truncate((F / c + O('x^length))^2) * c^2;

\\ The variance of Colless under Yule: running sums, and one square of a series.
colless_variance(N) = {
  my(m = vector(N), S = vector(N), W = vector(N), second = 0, seconds = 0, squares);
  for(n = 2, N,
    m[n] = (2 * S[n - 1] + (n - 1)^2 \ 2) / (n - 1);
    S[n] = S[n - 1] + m[n]; W[n] = W[n - 1] + n * m[n]);
  squares = squared(Polrev(m), N);
  print("1 0");
  for(n = 2, N,
    my(h = n \ 2, mixed = n * (2 * S[h] - S[n - 1]) - 2 * (2 * W[h] - W[n - 1]));
    second = (2 * seconds + 2 * polcoef(squares, n - 2) + 4 * mixed) / (n - 1) + n * (n - 2) / 3;
    seconds += second;
    print(n, " ", numerator(second - m[n]^2)));
}

\\ The shapes by leaves and Colless index, read by rows.
colless_triangle(N) = {
  my(P = colless_polynomials(N), i = 0);
  for(n = 1, N, foreach(Vecrev(P[n]), c, print(i++, " ", c)));
}

\\ The shapes of least height. F counts those of height at most h.
least_height(N) = {
  my(F = 'x, h = 0);
  print("1 1");
  while(2^h < N,
    F = 'x + (F^2 + subst(F, 'x, 'x^2)) / 2;
    for(n = 2^h + 1, min(2^(h + 1), N), print(n, " ", polcoef(F, n)));
    h++);
}

\\ A195581: the permutations of n keys whose search tree has height k, read by rows.
search_triangle(N) = {
  my(F = vector(N + 1), i = -1); F[1] = Pol(1);
  for(h = 1, N, F[h + 1] = 1 + intformal(squared(F[h], N)));
  for(n = 0, N,
    my(orders = n!, below = 0);
    for(k = 0, n, my(c = orders * polcoef(F[k + 1], n)); print(i++, " ", c - below); below = c));
}

\\ The shapes of height at most 24.
low_shapes(N) = {
  my(F = 'x);
  for(h = 1, 24,
    my(half = truncate(F + O('x^(N \ 2 + 1))));
    F = 'x + (squared(F, N + 1) + subst(half, 'x, 'x^2)) / 2);
  for(n = 1, N, print(n, " ", polcoef(F, n)));
}
